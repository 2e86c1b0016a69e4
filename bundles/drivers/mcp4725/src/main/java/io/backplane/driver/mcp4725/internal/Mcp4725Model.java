package io.backplane.driver.mcp4725.internal;

import io.backplane.driver.Layout;
import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** An MCP4725. It powers up with what its EEPROM holds, at first mid-scale, and ignores commands while it writes that. */
@Component
@Names("mcp4725")
public final class Mcp4725Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("an MCP4725 has no registers, and takes the addresses that i2cdump sends for commands");
    }

    private static final class Die implements I2cChip {
        private static final long WRITE_NANOS = 25_000_000;

        private final ChipContext context;
        private final double fullScale;
        // Both have the power-down bits above the twelve of the code.
        private final ByteBuffer eeprom;
        private final ByteBuffer output;
        /** Whether the EEPROM has been written, and when. */
        private final long[] writing;

        private int message;
        private int count;

        Die(ChipContext context) {
            this.context = context;
            fullScale = context.settings().get(Mcp4725Driver.FULL_SCALE);
            byte[] cells = context.persistentMemory("eeprom", 2);
            eeprom = ByteBuffer.wrap(cells);
            if (eeprom.getShort(0) == -1) {
                eeprom.putChar(0, (char) 0x800);
            }
            output = ByteBuffer.wrap(context.memory("output", cells));
            writing = context.numbers("writing", 2);
            stop();
        }

        private boolean isBusy() {
            return writing[0] != 0 && context.nanoTime() - writing[1] < WRITE_NANOS;
        }

        @Override
        public boolean start(int index, boolean read) {
            message = 0;
            count = 0;
            return true;
        }

        @Override
        public boolean write(int value) {
            message = message << 8 | value;
            count++;
            if (count == 2 && message >> 14 == 0 && !isBusy()) {
                output.putChar(0, (char) message);
            } else if (count == 3 && message >> 22 == 1 && !isBusy()) {
                output.putChar(0, (char) (((message >> 5) & 0x3000) | ((message >> 4) & 0xFFF)));
                if (message >> 21 == 3) {
                    eeprom.putChar(0, output.getChar(0));
                    writing[0] = 1;
                    writing[1] = context.nanoTime();
                }
            }
            return true;
        }

        @Override
        public int read() {
            int now = output.getChar(0);
            int stored = eeprom.getChar(0);
            return 0xFF
                    & switch (count++ % 5) {
                        case 0 -> (isBusy() ? 0x40 : 0xC0) | (now >> 12) << 1;
                        case 1 -> now >> 4;
                        case 2 -> now << 4;
                        case 3 -> (stored >> 12) << 5 | ((stored >> 8) & 0x0F);
                        default -> stored;
                    };
        }

        @Override
        public void stop() {
            int code = output.getChar(0);
            context.drive(Layout.SOLE, code > 0xFFF ? 0 : Math.min(100, code * 10_000 / (4095 * fullScale)));
        }
    }
}
