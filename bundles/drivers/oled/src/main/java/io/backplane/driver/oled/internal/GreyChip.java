package io.backplane.driver.oled.internal;

import io.backplane.sim.ChipContext;
import java.util.Arrays;

/** The SSD1327, with linear greys. Scrolling, contrast, the offset and the analogue settings have no effect. */
final class GreyChip extends OledChip {
    private static final int COLUMNS = 64;
    private static final int ROWS = 128;
    private static final byte[] NOISE = noise(COLUMNS * ROWS);

    private static final int REMAP_COLUMNS = 0x01;
    private static final int REMAP_NIBBLES = 0x02;
    private static final int VERTICAL = 0x04;
    private static final int REMAP_ROWS = 0x10;

    private static final int MULTIPLEX = 0;
    private static final int LAST_COLUMN = 1;
    private static final int LAST_ROW = 2;
    private static final int FIRST_COLUMN = 3;
    private static final int FIRST_ROW = 4;
    private static final int COLUMN = 5;
    private static final int ROW = 6;
    private static final int ON = 7;
    private static final int REMAP = 8;
    private static final int START_LINE = 9;
    private static final int MODE = 10;
    private static final byte[] POWER_ON = Arrays.copyOf(new byte[] {ROWS - 1, COLUMNS - 1, ROWS - 1}, 11);

    private final byte[] ram;

    GreyChip(ChipContext context, Panel panel) {
        super(context, panel, POWER_ON);
        ram = context.memory("ram", NOISE);
    }

    @Override
    int argumentCount(int command) {
        return switch (command) {
            case 0x81, 0xA0, 0xA1, 0xA2, 0xA8, 0xAB, 0xB1, 0xB3, 0xB5, 0xB6, 0xBC, 0xBE, 0xD5, 0xFD -> 1;
            case 0x15, 0x75 -> 2;
            case 0x26, 0x27 -> 7;
            case 0xB8 -> 15;
            default -> 0;
        };
    }

    @Override
    void execute(int command, int first, int second) {
        switch (command) {
            case 0x15 -> range(COLUMN, FIRST_COLUMN, LAST_COLUMN, first % COLUMNS, second % COLUMNS);
            case 0x75 -> range(ROW, FIRST_ROW, LAST_ROW, first % ROWS, second % ROWS);
            case 0xA0 -> set(REMAP, first);
            case 0xA1 -> set(START_LINE, first % ROWS);
            case 0xA4, 0xA5, 0xA6, 0xA7 -> set(MODE, command - 0xA4);
            case 0xA8 -> set(MULTIPLEX, first % ROWS);
            case 0xAE, 0xAF -> set(ON, command & 1);
            default -> {}
        }
    }

    @Override
    void store(int value) {
        ram[get(ROW) * COLUMNS + get(COLUMN)] = (byte) value;
        if (has(VERTICAL)) {
            if (step(ROW, FIRST_ROW, LAST_ROW, ROWS)) {
                step(COLUMN, FIRST_COLUMN, LAST_COLUMN, COLUMNS);
            }
        } else if (step(COLUMN, FIRST_COLUMN, LAST_COLUMN, COLUMNS)) {
            step(ROW, FIRST_ROW, LAST_ROW, ROWS);
        }
    }

    @Override
    boolean isOn() {
        return get(ON) != 0;
    }

    /** Modules are built so that the picture is upright with both the columns and the rows remapped. */
    @Override
    int brightness(int segment, int row) {
        if (row > get(MULTIPLEX)) {
            return 0;
        }
        int x = has(REMAP_COLUMNS) ? segment : 2 * COLUMNS - 1 - segment;
        int line = ((has(REMAP_ROWS) ? row : get(MULTIPLEX) - row) + get(START_LINE)) % ROWS;
        boolean highHalf = (x % 2 == 0) == (has(REMAP_COLUMNS) != has(REMAP_NIBBLES));
        int grey = 17 * (ram[line * COLUMNS + x / 2] >> (highHalf ? 4 : 0) & 0x0F);
        return switch (get(MODE)) {
            case 0 -> grey;
            case 1 -> 255;
            case 2 -> 0;
            default -> 255 - grey;
        };
    }

    private boolean has(int remapBit) {
        return (get(REMAP) & remapBit) != 0;
    }
}
