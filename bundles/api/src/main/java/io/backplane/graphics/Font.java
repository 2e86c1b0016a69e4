package io.backplane.graphics;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/** The glyphs in {@code font.txt}: blocks of a line of characters, each above its eight rows of five pixels. */
final class Font {
    static final int WIDTH = 5;

    private static final char[] CHARACTERS;
    private static final long[] GLYPHS;

    static {
        SortedMap<Character, Long> glyphs = read();
        CHARACTERS = new char[glyphs.size()];
        GLYPHS = glyphs.values().stream().mapToLong(Long::longValue).toArray();
        int next = 0;
        for (char character : glyphs.keySet()) {
            CHARACTERS[next++] = character;
        }
    }

    private Font() {}

    /** Returns a glyph with a bit for each pixel, row by row. A letter loses its accent, and the unknown is a box. */
    static long glyph(int codePoint) {
        int index = indexOf(codePoint);
        if (index < 0) {
            index = indexOf(Normalizer.normalize(Character.toString(codePoint), Normalizer.Form.NFKD)
                    .codePointAt(0));
        }
        return GLYPHS[index < 0 ? indexOf('□') : index];
    }

    private static int indexOf(int codePoint) {
        return Character.isBmpCodePoint(codePoint) ? Arrays.binarySearch(CHARACTERS, (char) codePoint) : -1;
    }

    private static SortedMap<Character, Long> read() {
        List<String> lines;
        try (InputStream in = Objects.requireNonNull(Font.class.getResourceAsStream("font.txt"))) {
            lines = new String(in.readAllBytes(), UTF_8).lines().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        SortedMap<Character, Long> glyphs = new TreeMap<>(Map.of(' ', 0L));
        for (int top = 0; top < lines.size(); top += 1 + Canvas.CHARACTER_HEIGHT) {
            for (int left = 0; left < lines.get(top).length(); left += Canvas.CHARACTER_WIDTH) {
                long glyph = 0;
                for (int bit = 0; bit < WIDTH * Canvas.CHARACTER_HEIGHT; bit++) {
                    glyph |= lines.get(top + 1 + bit / WIDTH).charAt(left + bit % WIDTH) == '#' ? 1L << bit : 0;
                }
                glyphs.put(lines.get(top).charAt(left), glyph);
            }
        }
        return glyphs;
    }
}
