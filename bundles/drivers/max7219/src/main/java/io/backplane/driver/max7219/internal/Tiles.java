package io.backplane.driver.max7219.internal;

import io.backplane.setting.Settings;

/** Where each chip's LEDs are in the picture. Unturned, digit 0 is the top row and bit 7 the left column. */
record Tiles(int chips, int quarterTurns, boolean mirrored) {
    static Tiles of(Settings settings) {
        return new Tiles(
                settings.get(Max7219Driver.CHIPS),
                settings.find(Max7219Driver.ROTATION).orElse(0) / 90,
                settings.find(Max7219Driver.MIRROR).orElse(false));
    }

    int width() {
        return 8 * chips;
    }

    /** Returns the place in a frame of an LED, which is eight times its digit plus its bit, of a chip from the left. */
    int pixel(int chip, int led) {
        int x = 7 - led % 8;
        int y = led / 8;
        for (int turn = 0; turn < quarterTurns; turn++) {
            int above = y;
            y = 7 - x;
            x = above;
        }
        return y * width() + 8 * chip + (mirrored ? 7 - x : x);
    }
}
