package io.backplane.driver.st7789.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.DisplayChip;
import io.backplane.sim.Picture;
import io.backplane.sim.SpiChip;
import java.util.Arrays;
import org.osgi.service.component.annotations.Component;

/** The ST7789's RAM and the commands that fill it, with 16-bit pixels. The picture is the luminance of its colours. */
@Component
@Names("st7789")
public final class St7789Model implements ChipModel {
    private static final byte[] BLANK = new byte[2 * Glass.RAM_COLUMNS * Glass.RAM_ROWS];

    @Override
    public Chip create(ChipContext context) {
        return new Lcd(context);
    }

    static final class Lcd implements SpiChip, DisplayChip {
        private static final int COMMAND = 0;
        /** The bytes since the command. */
        private static final int COUNT = 1;
        // The first address in bits 31 to 16, and the last in bits 15 to 0.
        private static final int COLUMNS = 2;
        private static final int ROWS = 3;
        private static final int MADCTL = 4;
        private static final int FORMAT = 5;
        private static final int AWAKE = 6;
        private static final int ON = 7;
        private static final int INVERTED = 8;

        private final ChipContext context;
        private final Glass glass;
        private final boolean ips;
        private final byte[] ram;
        private final long[] state;
        private boolean isData;

        Lcd(ChipContext context) {
            this.context = context;
            glass = Glass.of(context.settings());
            ips = context.settings().get(St7789Driver.INVERT);
            ram = context.memory("ram", BLANK);
            state = context.numbers("state", 9);
        }

        @Override
        public void select() {
            isData = context.sense("dc") == 1;
        }

        @Override
        public int exchange(int value) {
            if (isData) {
                take(value);
                return 0xFF;
            }
            state[COMMAND] = value;
            state[COUNT] = 0;
            switch (value) {
                case 0x01 -> Arrays.fill(state, AWAKE, state.length, 0);
                case 0x10, 0x11 -> state[AWAKE] = value & 1;
                case 0x20, 0x21 -> state[INVERTED] = value & 1;
                case 0x28, 0x29 -> state[ON] = value & 1;
                default -> {}
            }
            return 0xFF;
        }

        private void take(int value) {
            int count = (int) state[COUNT]++;
            switch ((int) state[COMMAND]) {
                case 0x2A -> state[COLUMNS] = (state[COLUMNS] << 8 | value) & 0xFFFF_FFFFL;
                case 0x2B -> state[ROWS] = (state[ROWS] << 8 | value) & 0xFFFF_FFFFL;
                case 0x36 -> state[MADCTL] = value;
                case 0x3A -> state[FORMAT] = value & 7;
                case 0x2C -> store(count, value);
                default -> {}
            }
        }

        private void store(int count, int value) {
            int x = inside(state[COLUMNS], count / 2);
            int y = inside(state[ROWS], count / 2 / span(state[COLUMNS]));
            boolean exchanged = (state[MADCTL] & 0x20) != 0;
            int column = exchanged ? y : x;
            int row = exchanged ? x : y;
            if (state[FORMAT] == 5 && column < Glass.RAM_COLUMNS && row < Glass.RAM_ROWS) {
                column = (state[MADCTL] & 0x40) != 0 ? Glass.RAM_COLUMNS - 1 - column : column;
                row = (state[MADCTL] & 0x80) != 0 ? Glass.RAM_ROWS - 1 - row : row;
                ram[2 * (row * Glass.RAM_COLUMNS + column) + count % 2] = (byte) value;
            }
        }

        private static int span(long window) {
            return (int) Math.max(1, (window & 0xFFFF) - (window >> 16) + 1);
        }

        private static int inside(long window, int offset) {
            return (int) (window >> 16) + offset % span(window);
        }

        /** Returns the colour at a place on the glass, with 5, 6 and 5 bits. */
        int colour(int column, int row) {
            int at = 2 * ((glass.top() + row) * Glass.RAM_COLUMNS + glass.left() + column);
            int stored = (ram[at] & 0xFF) << 8 | (ram[at + 1] & 0xFF);
            return state[AWAKE] == 0 || state[ON] == 0 ? 0 : ips == (state[INVERTED] != 0) ? stored : stored ^ 0xFFFF;
        }

        /** The panel is seen the way that it is mounted. */
        @Override
        public Picture picture() {
            byte[] pixels = new byte[glass.columns() * glass.rows()];
            for (int at = 0; at < pixels.length; at++) {
                int x = at % glass.width();
                int y = at / glass.width();
                int colour = switch (glass.quarterTurns()) {
                    case 0 -> colour(x, y);
                    case 1 -> colour(glass.columns() - 1 - y, x);
                    case 2 -> colour(glass.columns() - 1 - x, glass.rows() - 1 - y);
                    default -> colour(y, glass.rows() - 1 - x);
                };
                pixels[at] = (byte) Math.round(
                        255 * (0.3 * (colour >> 11) / 31 + 0.59 * (colour >> 5 & 63) / 63 + 0.11 * (colour & 31) / 31));
            }
            return new Picture(glass.width(), glass.height(), pixels);
        }
    }
}
