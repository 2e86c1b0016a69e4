package io.backplane.driver.mpu6050.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** The MPU-6050's registers. It powers up asleep, with zeros, and has values 30 ms after waking. */
@Component
@Names("mpu6050")
public final class Mpu6050Model implements ChipModel {
    private static final byte[] POWER_ON = ByteBuffer.allocate(128)
            .put(0x6B, (byte) 0x40)
            .put(0x75, (byte) 0x68)
            .array();
    private static final double[] COUNTS_PER_DEGREE = {131, 65.5, 32.8, 16.4};

    @Override
    public Chip create(ChipContext context) {
        return new Registers(context);
    }

    private static final class Registers extends RegisterChip {
        private final ChipContext context;
        private final byte[] registers;
        private final long[] started;

        Registers(ChipContext context) {
            super(context);
            this.context = context;
            registers = context.memory("registers", POWER_ON);
            started = context.numbers("started", 1);
        }

        @Override
        protected int readRegister(int register) {
            int offset = register - 0x3B;
            if (offset >= 0 && offset < 14 && isAwake() && context.nanoTime() - started[0] >= 0) {
                registers[register] = (byte) (sample(offset / 2) >> (offset % 2 == 0 ? 8 : 0));
            }
            return registers[register & 0x7F] & 0xFF;
        }

        private long sample(int index) {
            double value = context.sense(Mpu6050Driver.PORTS.get(index));
            double counts = switch (index) {
                case 0, 1, 2 -> value / 9.80665 * (16384 >> (registers[0x1C] >> 3 & 3));
                case 3 -> (value - 36.53) * 340;
                default -> value * COUNTS_PER_DEGREE[registers[0x1B] >> 3 & 3];
            };
            return Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(counts)));
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register == 0x6B && !isAwake()) {
                started[0] = context.nanoTime() + 30_000_000;
            }
            if (register == 0x6B && (value & 0x80) != 0) {
                System.arraycopy(POWER_ON, 0, registers, 0, POWER_ON.length);
            } else if (register < 0x3A || (register > 0x60 && register < 0x75)) {
                registers[register] = (byte) value;
            }
        }

        private boolean isAwake() {
            return (registers[0x6B] & 0x40) == 0;
        }
    }
}
