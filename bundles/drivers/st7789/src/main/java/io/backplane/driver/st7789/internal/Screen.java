package io.backplane.driver.st7789.internal;

import io.backplane.bus.GpioLine;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.SpiTarget;
import io.backplane.driver.Timebase;
import io.backplane.port.Display;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.time.Duration;

/** Keeps the last frame, and sends the box around what has changed in each band of rows. */
final class Screen implements Display {
    private static final int SLPOUT = 0x11;
    private static final int NORON = 0x13;
    private static final int INVOFF = 0x20;
    private static final int INVON = 0x21;
    private static final int DISPON = 0x29;
    private static final int CASET = 0x2A;
    private static final int RASET = 0x2B;
    private static final int RAMWR = 0x2C;
    private static final int MADCTL = 0x36;
    private static final int COLMOD = 0x3A;
    private static final int RGB565 = 0x55;
    private static final int BGR = 0x08;
    private static final Duration WAKING = Duration.ofMillis(10);

    private final SpiTarget spi;
    private final GpioLine dc;
    private final short[] palette;
    private final Timebase time;
    private final Glass glass;
    private final int addressMode;
    private final int inversion;
    private final long refreshNanos;
    private final int bandRows;
    private final byte[] shown;
    private final byte[] command = new byte[1];
    private final ByteBuffer data;
    private boolean known;
    private long refreshed;

    Screen(SpiTarget spi, GpioLine dc, short[] palette, DeviceContext context) {
        Settings settings = context.settings();
        this.spi = spi;
        this.dc = dc;
        this.palette = palette;
        time = context.time();
        glass = Glass.of(settings);
        addressMode = glass.addressMode() | (settings.get(St7789Driver.BGR) ? BGR : 0);
        inversion = settings.get(St7789Driver.INVERT) ? INVON : INVOFF;
        refreshNanos = settings.get(St7789Driver.REFRESH).toNanos();
        // A band is one transfer.
        bandRows = Math.max(1, Math.min(8, spi.maxTransferSize() / (2 * width())));
        shown = new byte[width() * height()];
        data = ByteBuffer.allocate(Math.max(4, 2 * width() * bandRows));
    }

    @Override
    public int width() {
        return glass.width();
    }

    @Override
    public int height() {
        return glass.height();
    }

    @Override
    public void show(byte[] pixels) {
        boolean everything = !known || (refreshNanos > 0 && time.nanoTime() - refreshed >= refreshNanos);
        known = false;
        data.clear();
        if (everything) {
            send(SLPOUT);
            time.sleep(WAKING);
            data.put((byte) RGB565);
            send(COLMOD);
            data.put((byte) addressMode);
            send(MADCTL);
            send(inversion);
            send(NORON);
        }
        for (int top = 0; top < height(); top += bandRows) {
            sendBand(pixels, top, Math.min(height(), top + bandRows), everything);
        }
        if (everything) {
            send(DISPON);
            refreshed = time.nanoTime();
        }
        System.arraycopy(pixels, 0, shown, 0, shown.length);
        known = true;
    }

    private void sendBand(byte[] pixels, int top, int bottom, boolean everything) {
        int width = width();
        int left = width;
        int right = -1;
        for (int y = top; y < bottom; y++) {
            for (int x = 0; x < width; x++) {
                if (everything || pixels[y * width + x] != shown[y * width + x]) {
                    left = Math.min(left, x);
                    right = Math.max(right, x);
                }
            }
        }
        if (right < 0) {
            return;
        }
        data.putShort((short) (glass.margin(0) + left)).putShort((short) (glass.margin(0) + right));
        send(CASET);
        data.putShort((short) (glass.margin(1) + top)).putShort((short) (glass.margin(1) + bottom - 1));
        send(RASET);
        for (int y = top; y < bottom; y++) {
            for (int x = left; x <= right; x++) {
                data.putShort(palette[pixels[y * width + x] & 0xFF]);
            }
        }
        send(RAMWR);
    }

    /** Sends a command with whatever is in {@code data}. D/C rests low, unless a transfer has failed. */
    private void send(int code) {
        if (code == SLPOUT) {
            dc.set(false);
        }
        command[0] = (byte) code;
        spi.write(command, 1);
        if (data.position() > 0) {
            dc.set(true);
            spi.write(data.array(), data.position());
            dc.set(false);
            data.clear();
        }
    }
}
