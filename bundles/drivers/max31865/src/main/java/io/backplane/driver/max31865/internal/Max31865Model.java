package io.backplane.driver.max31865.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.SpiChip;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** A MAX31865 in one-shot mode. A result takes 62.5 ms, and is 0 without the bias. */
@Component
@Names("max31865")
public final class Max31865Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    private static final class Die implements SpiChip {
        private static final long CONVERSION_NANOS = 62_500_000;

        private final ChipContext context;
        private final double steps;
        private final ByteBuffer registers;
        /** Whether it converts, and since when. */
        private final long[] conversion;

        private int address;

        Die(ChipContext context) {
            this.context = context;
            steps = 32_768
                    * context.settings().get(Max31865Driver.PROBE)
                    / context.settings().get(Max31865Driver.REFERENCE);
            registers = ByteBuffer.wrap(context.memory("registers", new byte[] {0, 0, 0, -1, -1, 0, 0, 0}));
            conversion = context.numbers("conversion", 2);
        }

        @Override
        public void select() {
            address = -1;
            if (conversion[0] != 0 && context.nanoTime() - conversion[1] >= CONVERSION_NANOS) {
                conversion[0] = 0;
                double ratio = registers.get(0) < 0 ? Platinum.ratio(Math.min(3000, context.sense("temperature"))) : 0;
                long code = Math.max(0, Math.min(0x7FFF, Math.round(ratio * steps)));
                if (code >= registers.getChar(3) >> 1) {
                    registers.put(7, (byte) 0x80);
                }
                registers.putChar(1, (char) (code << 1 | (registers.get(7) != 0 ? 1 : 0)));
            }
        }

        @Override
        public int exchange(int value) {
            if (address < 0) {
                address = value;
                return 0xFF;
            }
            int register = address & 7;
            boolean write = address >= 0x80;
            address = (address & 0x80) | ((register + 1) & 7);
            if (write && register == 0) {
                configure(value);
            } else if (write && register >= 3 && register <= 6) {
                registers.put(register, (byte) value);
            }
            return write ? 0xFF : registers.get(register) & 0xFF;
        }

        private void configure(int value) {
            registers.put(0, (byte) (value & 0xD1));
            if ((value & 0x2E) == 0x02) {
                registers.put(7, (byte) 0);
            }
            if ((value & 0x20) != 0) {
                conversion[0] = 1;
                conversion[1] = context.nanoTime();
            }
        }
    }
}
