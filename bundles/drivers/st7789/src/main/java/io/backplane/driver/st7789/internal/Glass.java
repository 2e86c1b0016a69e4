package io.backplane.driver.st7789.internal;

import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;

/** The part of the controller's 240 × 320 pixels that a panel shows, and how the picture is turned on it. */
record Glass(int columns, int rows, int left, int top, int quarterTurns) {
    static final int RAM_COLUMNS = 240;
    static final int RAM_ROWS = 320;

    static final Setting<Integer> WIDTH = Setting.integer(
                    "width", 1, RAM_COLUMNS, "The panel's width in pixels, before any rotation")
            .orElse("240");
    static final Setting<Integer> HEIGHT = Setting.integer(
                    "height", 1, RAM_ROWS, "The panel's height in pixels, before any rotation")
            .orElse("240");
    static final Setting<Integer> LEFT = Setting.integer(
                    "left",
                    0,
                    RAM_COLUMNS - 1,
                    "The controller's first column on the panel; if omitted, the panel is centred")
            .optional();
    static final Setting<Integer> TOP = Setting.integer(
                    "top", 0, RAM_ROWS - 1, "Its first row; if omitted, 0 for 240 x 240, and other panels are centred")
            .optional();
    static final Setting<Integer> ROTATION = Setting.integer(
                    "rotation", 0, 270, "How far the picture is turned clockwise: 0, 90, 180 or 270 degrees")
            .orElse("0");

    static Glass of(Settings settings) {
        int columns = settings.get(WIDTH);
        int rows = settings.get(HEIGHT);
        int left = settings.find(LEFT).orElse((RAM_COLUMNS - columns) / 2);
        int top = settings.find(TOP).orElse(columns == 240 && rows == 240 ? 0 : (RAM_ROWS - rows) / 2);
        if (left + columns > RAM_COLUMNS || top + rows > RAM_ROWS) {
            throw new SettingException(
                    top + rows > RAM_ROWS ? TOP : LEFT, "puts the panel beyond the controller's 240 x 320 pixels");
        }
        if (settings.get(ROTATION) % 90 != 0) {
            throw new SettingException(ROTATION, "use 0, 90, 180 or 270");
        }
        return new Glass(columns, rows, left, top, settings.get(ROTATION) / 90);
    }

    int width() {
        return quarterTurns % 2 == 0 ? columns : rows;
    }

    int height() {
        return quarterTurns % 2 == 0 ? rows : columns;
    }

    /** Returns MADCTL's bits MY, MX and MV, with which the controller does the turning. */
    int addressMode() {
        return switch (quarterTurns) {
            case 0 -> 0x00;
            case 1 -> 0x60;
            case 2 -> 0xC0;
            default -> 0xA0;
        };
    }

    /** Returns the margin of RAM at the picture's left for side 0, and at its top for side 1. */
    int margin(int side) {
        return switch ((side + quarterTurns) % 4) {
            case 0 -> left;
            case 1 -> top;
            case 2 -> RAM_COLUMNS - left - columns;
            default -> RAM_ROWS - top - rows;
        };
    }
}
