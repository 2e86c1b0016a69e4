package io.backplane.driver.ledstrip.internal;

/** The bytes of one transfer, which sets every LED. */
abstract class Frame {
    final byte[] bytes;

    Frame(int length) {
        bytes = new byte[length];
    }

    /** Sets the level, 0 to 255, of the colour that an LED takes in a place. */
    abstract void put(int led, int place, int level);

    /**
     * For the APA102: four zeros, then a header and three colours for each LED. The SK9822 needs four more zeros to show
     * them, and both need half a clock for each LED. Zeros, unlike ones, light nothing on a longer strip.
     */
    static final class Clocked extends Frame {
        Clocked(int leds, int current) {
            super(4 + 4 * leds + 4 + (leds + 15) / 16);
            for (int led = 0; led < leds; led++) {
                bytes[4 + 4 * led] = (byte) (0xE0 | current);
            }
        }

        @Override
        void put(int led, int place, int level) {
            bytes[5 + 4 * led + place] = (byte) level;
        }
    }

    /** For the WS2812: a 0 is the bits 1000 and a 1 is 1110, between two pauses, since MOSI may idle high. */
    static final class Timed extends Frame {
        /** The 280 µs of the newer chips, at the highest clock rate. */
        private static final int PAUSE = 140;

        private final int colours;

        Timed(int leds, int colours) {
            super(2 * PAUSE + 4 * colours * leds);
            this.colours = colours;
        }

        @Override
        void put(int led, int place, int level) {
            for (int pair = 0; pair < 4; pair++) {
                int bits = level >> (6 - 2 * pair);
                bytes[PAUSE + 4 * (colours * led + place) + pair] =
                        (byte) (0x88 | (bits & 2) * 0x30 | (bits & 1) * 0x06);
            }
        }
    }
}
