package io.backplane.driver.adxl345.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.RegisterChip;
import io.backplane.sim.SpiChip;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** The ADXL345's registers on both buses. It powers up in standby, and has its first sample a period after waking. */
@Component
@Names("adxl345")
public final class Adxl345Model implements ChipModel {
    private static final String[] AXES = {"x", "y", "z"};
    private static final byte[] POWER_ON = ByteBuffer.allocate(64)
            .put(0, (byte) 0xE5)
            .put(0x2C, (byte) 0x0A)
            .put(0x30, (byte) 0x02)
            .array();

    @Override
    public Chip create(ChipContext context) {
        return new Registers(context);
    }

    private static final class Registers extends RegisterChip implements SpiChip {
        private final ChipContext context;
        private final byte[] registers;
        private final long[] firstSample;
        private int command;

        Registers(ChipContext context) {
            super(context);
            this.context = context;
            registers = context.memory("registers", POWER_ON);
            firstSample = context.numbers("first-sample", 1);
        }

        @Override
        protected int readRegister(int register) {
            boolean measuring = (registers[0x2D] & 0x08) != 0 && context.nanoTime() - firstSample[0] >= 0;
            if (measuring && register >= 0x32 && register <= 0x37) {
                registers[register] = (byte) (sample((register - 0x32) / 2) >> (8 * (register & 1)));
            }
            return register < registers.length ? registers[register] & 0xFF : 0;
        }

        private long sample(int axis) {
            int range = registers[0x31] & 3;
            long counts = Math.round(context.sense(AXES[axis]) / 9.80665 * 256) + 4L * registers[0x1E + axis];
            counts = Math.max(-(512L << range), Math.min((512L << range) - 1, counts));
            return (registers[0x31] & 0x08) != 0 ? counts : counts >> range;
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register == 0x2D && (registers[register] & 0x08) == 0) {
                firstSample[0] = context.nanoTime() + 1_100_000 + (312_500L << (15 - (registers[0x2C] & 15)));
            }
            if (register >= 0x1D && register <= 0x31 && register != 0x2B && register != 0x30) {
                registers[register] = (byte) value;
            }
        }

        @Override
        public void select() {
            command = -1;
        }

        @Override
        public int exchange(int value) {
            int reply = 0xFF;
            if (command < 0) {
                command = value;
                return reply;
            }
            if ((command & 0x80) != 0) {
                reply = readRegister(command & 0x3F);
            } else {
                writeRegister(command & 0x3F, value);
            }
            command = (command & 0xC0) | ((command + (command >> 6 & 1)) & 0x3F);
            return reply;
        }
    }
}
