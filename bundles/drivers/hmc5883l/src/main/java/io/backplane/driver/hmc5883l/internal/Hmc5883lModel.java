package io.backplane.driver.hmc5883l.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.osgi.service.component.annotations.Component;

/** The HMC5883L's registers in single measurements, each of which takes 6 ms and has the gain of the one before. */
@Component
@Names("hmc5883l")
public final class Hmc5883lModel implements ChipModel {
    private static final byte[] POWER_ON = HexFormat.of().parseHex("102001" + "000000000000" + "00" + "483433");
    private static final String[] AXES = {"x", "z", "y"};
    private static final double[] MILLIGAUSS = {0.73, 0.917, 1.22, 1.515, 2.273, 2.564, 3.03, 4.348};

    @Override
    public Chip create(ChipContext context) {
        return new Registers(context);
    }

    private static final class Registers extends RegisterChip {
        private static final int MEASURING = 0;
        private static final int ENDS = 1;

        private final ChipContext context;
        private final ByteBuffer registers;
        private final byte[] gain;
        private final long[] state;

        Registers(ChipContext context) {
            super(context);
            this.context = context;
            registers = ByteBuffer.wrap(context.memory("registers", POWER_ON));
            gain = context.memory("gain", new byte[] {1});
            state = context.numbers("measurement", 2);
        }

        @Override
        protected int next(int register) {
            return register == 8 ? 3 : register >= 12 ? 0 : register + 1;
        }

        @Override
        protected int readRegister(int register) {
            finish();
            return register < registers.capacity() ? registers.get(register) & 0xFF : 0;
        }

        @Override
        protected void writeRegister(int register, int value) {
            finish();
            if (register <= 2) {
                registers.put(register, (byte) value);
            }
            if (register == 2) {
                state[MEASURING] = (value & 3) == 1 ? 1 : 0;
                state[ENDS] = context.nanoTime() + 6_000_000;
            }
        }

        private void finish() {
            if (state[MEASURING] == 0 || context.nanoTime() - state[ENDS] < 0) {
                return;
            }
            int bias = registers.get(0) & 3;
            for (int axis = 0; axis < 3; axis++) {
                double microtesla = bias == 0 ? context.sense(AXES[axis]) : (axis == 1 ? 108 : 116) * (3 - 2 * bias);
                long counts = Math.round(10 * microtesla / MILLIGAUSS[gain[0]]);
                registers.putShort(3 + 2 * axis, (short) (counts < -2048 || counts > 2047 ? -4096 : counts));
            }
            state[MEASURING] = 0;
            gain[0] = (byte) (registers.get(1) >> 5 & 7);
            registers.put(2, (byte) 3).put(9, (byte) 1);
        }
    }
}
