package io.backplane.driver.hd44780.internal;

import io.backplane.sim.ChipContext;
import java.nio.charset.StandardCharsets;

/** An HD44780 of which only D4 to D7 are connected. It ignores what comes while it clears or returns home. */
final class Controller {
    private static final byte[] BLANK = " ".repeat(128).getBytes(StandardCharsets.US_ASCII);

    private static final int NARROW = 0;
    /** The high half of a byte with a bit above it, or 0. */
    private static final int HALF = 1;

    private static final int ADDRESS = 2;
    private static final int BACKWARDS = 3;
    private static final int ON = 4;
    private static final int TWO_LINES = 5;
    private static final int IN_FONT = 6;
    private static final int BUSY_UNTIL = 7;

    private final ChipContext context;
    private final byte[] ram;
    private final long[] state;

    Controller(ChipContext context) {
        this.context = context;
        ram = context.memory("ddram", BLANK);
        state = context.numbers("controller", 8);
    }

    /** Hears a falling edge of E. */
    void clock(boolean character, int nibble) {
        if (state[BUSY_UNTIL] != 0 && context.nanoTime() - state[BUSY_UNTIL] < 0) {
            return;
        }
        if (state[NARROW] != 0 && state[HALF] == 0) {
            state[HALF] = 0x10 | nibble;
            return;
        }
        // D0 to D3 have pull-ups.
        int value = state[NARROW] != 0 ? (int) (state[HALF] & 0xF) << 4 | nibble : nibble << 4 | 0xF;
        state[HALF] = 0;
        if (!character) {
            execute(value);
        } else if (state[IN_FONT] == 0) {
            ram[(int) state[ADDRESS]] = (byte) value;
            move(state[BACKWARDS] == 0);
        }
    }

    private void execute(int instruction) {
        switch (Integer.highestOneBit(instruction)) {
            case 0x80, 0x40 -> {
                state[IN_FONT] = ~instruction & 0x80;
                state[ADDRESS] = instruction & 0x7F;
            }
            case 0x20 -> {
                state[NARROW] = ~instruction & 0x10;
                state[TWO_LINES] = instruction & 0x08;
            }
            case 0x10 -> {
                if ((instruction & 0x08) == 0) {
                    move((instruction & 0x04) != 0);
                }
            }
            case 0x08 -> state[ON] = instruction & 0x04;
            case 0x04 -> state[BACKWARDS] = ~instruction & 0x02;
            case 0x02, 0x01 -> {
                if (instruction == 0x01) {
                    System.arraycopy(BLANK, 0, ram, 0, ram.length);
                    state[BACKWARDS] = 0;
                }
                state[ADDRESS] = 0;
                state[IN_FONT] = 0;
                state[BUSY_UNTIL] = context.nanoTime() + 1_520_000;
            }
            default -> {}
        }
    }

    private void move(boolean right) {
        state[ADDRESS] = (state[ADDRESS] + (right ? 1 : -1)) & 0x7F;
    }

    /** Returns the character codes that are seen in a row of the glass. */
    String row(int row, int columns) {
        int start = (row % 2 == 0 ? 0 : 0x40) + (row < 2 ? 0 : columns);
        boolean seen = state[ON] != 0 && (row % 2 == 0 || state[TWO_LINES] != 0);
        return seen ? new String(ram, start, columns, StandardCharsets.ISO_8859_1).stripTrailing() : "";
    }
}
