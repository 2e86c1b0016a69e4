package io.backplane.driver.bh1750.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** The BH1750's commands. Until a measurement has ended, it answers with the one before. */
@Component
@Names("bh1750")
public final class Bh1750Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Photodiode(context);
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("a BH1750 has no registers, and takes each address as a command");
    }

    private static final class Photodiode implements I2cChip {
        /** The command of the measurement under way, or 0. */
        private static final int MODE = 0;

        private static final int ENDS = 1;
        private static final int RESULT = 2;

        private final ChipContext context;
        private final double window;
        private final byte[] length;
        private final long[] state;
        private int sent;

        Photodiode(ChipContext context) {
            this.context = context;
            window = context.settings().get(Bh1750Driver.WINDOW) / 100;
            length = context.memory("mtreg", new byte[] {69});
            state = context.numbers("measurement", 3);
        }

        @Override
        public boolean start(int index, boolean read) {
            sent = 0;
            if (state[MODE] != 0 && context.nanoTime() - state[ENDS] >= 0) {
                long fineness = state[MODE] & 3;
                double counts = context.sense("light") * window * (fineness == 1 ? 2.4 : 1.2) * (length[0] & 0xFF) / 69;
                state[RESULT] = Math.max(0, Math.min(0xFFFF, Math.round(counts))) & (fineness == 3 ? ~3 : ~0);
                state[MODE] = state[MODE] >= 0x20 ? 0 : state[MODE];
            }
            return true;
        }

        @Override
        public boolean write(int command) {
            // It takes one command between a START and a STOP.
            if (sent++ > 0) {
                return false;
            }
            switch (command) {
                case 0x00 -> state[MODE] = 0;
                case 0x07 -> state[RESULT] = 0;
                case 0x10, 0x11, 0x13, 0x20, 0x21, 0x23 -> {
                    state[MODE] = command;
                    state[ENDS] = context.nanoTime()
                            + ((command & 3) == 3 ? 16_000_000L : 120_000_000L) * (length[0] & 0xFF) / 69;
                }
                default -> {
                    if (command >> 3 == 0x40 >> 3) {
                        length[0] = (byte) (command << 5 | (length[0] & 0x1F));
                    } else if (command >> 5 == 0x60 >> 5) {
                        length[0] = (byte) ((length[0] & 0xE0) | (command & 0x1F));
                    }
                }
            }
            return true;
        }

        @Override
        public int read() {
            return sent < 2 ? (int) (state[RESULT] >> (8 - 8 * sent++)) & 0xFF : 0xFF;
        }
    }
}
