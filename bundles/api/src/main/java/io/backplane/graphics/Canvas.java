package io.backplane.graphics;

import io.backplane.port.Display;
import java.util.Arrays;

/**
 * A frame to draw on and then show. The origin is at the top left, and what falls outside is clipped. Positions and
 * sizes lie within ±32,767; others are refused with {@link IllegalArgumentException}. It is not thread-safe.
 */
public final class Canvas {
    /** The width of a character at size 1, with the gap after it. */
    public static final int CHARACTER_WIDTH = 6;

    /** The height of a line of text at size 1. */
    public static final int CHARACTER_HEIGHT = 8;

    private static final int MAX_SIDE = 4096;

    private final int width;
    private final int height;
    private final byte[] pixels;
    private byte ink = (byte) 255;

    /** Makes a dark canvas of 1 to 4,096 pixels a side. */
    public Canvas(int width, int height) {
        this.width = within(width, 1, MAX_SIDE, "a width");
        this.height = within(height, 1, MAX_SIDE, "a height");
        pixels = new byte[width * height];
    }

    /** Makes a dark canvas of a display's size. */
    public static Canvas of(Display display) {
        return new Canvas(display.width(), display.height());
    }

    /** Returns the width in pixels. */
    public int width() {
        return width;
    }

    /** Returns the height in pixels. */
    public int height() {
        return height;
    }

    /** Returns the frame itself, for {@link Display#show}. */
    public byte[] pixels() {
        return pixels;
    }

    /** Sets the brightness of what is drawn next, from 0, which erases, to 255, which it is at first. */
    public Canvas ink(int brightness) {
        ink = (byte) within(brightness, 0, 255, "a brightness");
        return this;
    }

    /** Makes every pixel dark. */
    public Canvas clear() {
        Arrays.fill(pixels, (byte) 0);
        return this;
    }

    /** Draws one pixel. */
    public Canvas point(int x, int y) {
        return fillRectangle(x, y, 1, 1);
    }

    /** Draws a line that includes both its ends. */
    public Canvas line(int x0, int y0, int x1, int y1) {
        int dx = bounded(x1) - bounded(x0);
        int dy = bounded(y1) - bounded(y0);
        int steps = Math.max(1, Math.max(Math.abs(dx), Math.abs(dy)));
        for (int step = 0; step <= steps; step++) {
            fill(
                    x0 + (int) Math.round((double) dx * step / steps),
                    y0 + (int) Math.round((double) dy * step / steps),
                    1,
                    1);
        }
        return this;
    }

    /** Draws the outermost pixels of a rectangle. */
    public Canvas rectangle(int x, int y, int width, int height) {
        fillRectangle(x, y, width, Math.min(1, bounded(height)));
        fill(x, y + height - 1, width, Math.min(1, height));
        fill(x, y, Math.min(1, width), height);
        fill(x + width - 1, y, Math.min(1, width), height);
        return this;
    }

    /** Fills a rectangle. One with no width or height draws nothing. */
    public Canvas fillRectangle(int x, int y, int width, int height) {
        fill(bounded(x), bounded(y), bounded(width), bounded(height));
        return this;
    }

    /** Draws the outermost pixels of a disc around a centre. */
    public Canvas circle(int x, int y, int radius) {
        return disc(bounded(x), bounded(y), bounded(radius), false);
    }

    /** Fills a disc around a centre. */
    public Canvas fillCircle(int x, int y, int radius) {
        return disc(bounded(x), bounded(y), bounded(radius), true);
    }

    /** Draws text at size 1. */
    public Canvas text(int x, int y, CharSequence text) {
        return text(x, y, text, 1);
    }

    /**
     * Draws text from its top left corner, over what is there. A line feed starts a new line. The font has ASCII and
     * {@code ° µ Ω ± × …}; a letter loses its accent, and any other character is a box.
     *
     * @param size how many pixels wide and high each dot is, 1 to 64
     */
    public Canvas text(int x, int y, CharSequence text, int size) {
        within(size, 1, 64, "a text size");
        int left = bounded(x);
        int top = bounded(y);
        for (int at = 0; at < text.length() && top < height; ) {
            int codePoint = Character.codePointAt(text, at);
            at += Character.charCount(codePoint);
            if (codePoint == '\n') {
                left = x;
                top += size * CHARACTER_HEIGHT;
            } else if (left < width
                    && codePoint != '\r'
                    && Character.getType(codePoint) != Character.NON_SPACING_MARK) {
                for (long dots = Font.glyph(codePoint); dots != 0; dots &= dots - 1) {
                    int dot = Long.numberOfTrailingZeros(dots);
                    fill(left + size * (dot % Font.WIDTH), top + size * (dot / Font.WIDTH), size, size);
                }
                left += size * CHARACTER_WIDTH;
            }
        }
        return this;
    }

    private Canvas disc(int x, int y, int radius, boolean filled) {
        for (int row = Math.max(0, y - radius); row <= Math.min(height - 1, y + radius); row++) {
            int distance = Math.abs(row - y);
            int outer = halfChord(radius, distance);
            int inner = filled || distance == radius ? 0 : Math.min(outer, halfChord(radius, distance + 1) + 1);
            fill(x - outer, row, outer - inner + 1, 1);
            fill(x + inner, row, outer - inner + 1, 1);
        }
        return this;
    }

    /** The disc reaches half a pixel beyond the radius, which keeps single pixels from sticking out at its poles. */
    private static int halfChord(int radius, int distance) {
        return (int) Math.sqrt(radius * radius + radius - distance * distance);
    }

    private void fill(int x, int y, int columns, int rows) {
        int left = Math.max(0, x);
        int right = Math.min(width, x + columns);
        for (int row = Math.max(0, y); left < right && row < Math.min(height, y + rows); row++) {
            Arrays.fill(pixels, row * width + left, row * width + right, ink);
        }
    }

    private static int bounded(int value) {
        return within(value, -Short.MAX_VALUE, Short.MAX_VALUE, "a position or a size");
    }

    private static int within(int value, int min, int max, String what) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(what + " must be " + min + " to " + max + ", not " + value);
        }
        return value;
    }
}
