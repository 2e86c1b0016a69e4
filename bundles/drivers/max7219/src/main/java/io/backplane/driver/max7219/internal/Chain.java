package io.backplane.driver.max7219.internal;

import io.backplane.driver.SpiTarget;
import io.backplane.setting.Settings;

/** The chips, counted from the left, as one long shift register with a 16-bit word for each. */
final class Chain {
    private static final int DIGIT_0 = 0x01;
    private static final int DECODE_MODE = 0x09;
    private static final int INTENSITY = 0x0A;
    private static final int SCAN_LIMIT = 0x0B;
    private static final int SHUTDOWN = 0x0C;
    private static final int DISPLAY_TEST = 0x0F;

    private final SpiTarget spi;
    private final long[] lit;
    private final boolean fromLeft;
    private final int intensity;
    private final int digits;
    private final byte[] words;
    /** Has bits in each digit that is still to be sent. */
    private long changed;

    /** {@code lit} has each chip's LEDs, with digit 0 in the lowest byte. */
    Chain(SpiTarget spi, Settings settings, long[] lit) {
        this.spi = spi;
        this.lit = lit;
        fromLeft = settings.get(Max7219Driver.FROM_LEFT);
        intensity = (int) Math.round(settings.get(Max7219Driver.BRIGHTNESS) * 15 / 100);
        digits = settings.find(Max7219Driver.DIGITS).orElse(8);
        words = new byte[2 * lit.length];
    }

    int length() {
        return lit.length;
    }

    long get(int chip) {
        return lit[chip];
    }

    void put(int chip, long leds) {
        changed |= lit[chip] ^ leds;
        lit[chip] = leds;
    }

    void flush() {
        for (int digit = 0; digit < 8; digit++) {
            if ((changed >>> (8 * digit) & 0xFF) != 0) {
                send(DIGIT_0 + digit, -1);
            }
        }
        changed = 0;
    }

    void refresh() {
        send(DISPLAY_TEST, 0);
        send(DECODE_MODE, 0);
        send(INTENSITY, intensity);
        // Scanning three digits or fewer overloads their drivers, unless the board has a larger resistor.
        send(SCAN_LIMIT, Math.max(4, digits) - 1);
        changed = -1;
        flush();
        // Only now: the digits hold noise after power-on.
        send(SHUTDOWN, 1);
    }

    /** Sends a value to all chips, or with -1 each chip's own digit. The first word ends up in the farthest chip. */
    private void send(int register, int value) {
        for (int word = 0; word < lit.length; word++) {
            long leds = lit[fromLeft ? lit.length - 1 - word : word];
            words[2 * word] = (byte) register;
            words[2 * word + 1] = (byte) (value >= 0 ? value : leds >>> (8 * (register - DIGIT_0)));
        }
        spi.write(words, words.length);
    }
}
