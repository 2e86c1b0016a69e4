package io.backplane.driver.oled.internal;

import io.backplane.driver.Choices;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;

/** The glass on a controller. Its columns and rows are the controller's; the picture on it may be turned. */
record Panel(DisplayController controller, int columns, int rows, int quarterTurns) {
    static final Setting<Integer> WIDTH = Setting.integer(
                    "width", 64, 128, "The panel's width in pixels, before any rotation")
            .orElse("128");
    static final Setting<Integer> HEIGHT =
            Setting.integer("height", 32, 128, "The panel's height in pixels, before any rotation");
    static final Setting<Integer> ROTATION = Setting.integer(
                    "rotation", 0, 270, "The degrees by which the picture is turned clockwise: 0, 90, 180 or 270")
            .orElse("0");

    static Panel of(String driver, Settings settings) {
        DisplayController controller = DisplayController.named(driver);
        String size = settings.get(WIDTH) + " x " + settings.get(HEIGHT);
        if (!controller.sizes.contains(size)) {
            throw new SettingException(
                    HEIGHT,
                    "there is no " + driver + " panel of " + size + "; width and height can be "
                            + String.join(", ", controller.sizes));
        }

        return new Panel(
                controller,
                settings.get(WIDTH),
                settings.get(HEIGHT),
                Choices.code(ROTATION, settings.get(ROTATION), "", 0, 90, 180, 270));
    }

    int width() {
        return quarterTurns % 2 == 0 ? columns : rows;
    }

    int height() {
        return quarterTurns % 2 == 0 ? rows : columns;
    }

    int firstRamColumn() {
        return (controller.ramWidth - columns) / 2;
    }

    /** Returns where in a frame the pixel at a column and a row of the glass is. */
    int index(int column, int row) {
        return switch (quarterTurns) {
            case 0 -> row * columns + column;
            case 1 -> (columns - 1 - column) * rows + row;
            case 2 -> (rows - 1 - row) * columns + columns - 1 - column;
            default -> column * rows + rows - 1 - row;
        };
    }
}
