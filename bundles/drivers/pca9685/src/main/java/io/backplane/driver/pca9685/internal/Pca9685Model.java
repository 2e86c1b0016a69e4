package io.backplane.driver.pca9685.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/** A PCA9685, which powers up asleep, takes a prescale only then, and changes its outputs at the STOP. */
@Component
@Names("pca9685")
public final class Pca9685Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Registers(context);
    }

    private static final class Registers extends RegisterChip {
        private final ChipContext context;
        private final ByteBuffer registers;

        Registers(ChipContext context) {
            super(context);
            this.context = context;
            byte[] powerOn = Arrays.copyOf(HexFormat.of().parseHex("1104E2E4E8E0" + "00000010".repeat(16)), 256);
            powerOn[0xFE] = 0x1E;
            this.registers =
                    ByteBuffer.wrap(context.memory("registers", powerOn)).order(ByteOrder.LITTLE_ENDIAN);
            stop();
        }

        @Override
        protected int next(int register) {
            return (registers.get(0) & 0x20) == 0 ? register : register == 0x45 || register >= 0xFE ? 0 : register + 1;
        }

        @Override
        protected int readRegister(int register) {
            return registers.get(register);
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register <= 0x45) {
                registers.put(register, (byte) (register == 0 ? value & 0x7F : value));
            } else if (register >= 0xFA && register <= 0xFD) {
                IntStream.range(0, 16)
                        .forEach(channel -> registers.put(6 + 4 * channel + register - 0xFA, (byte) value));
            } else if (register == 0xFE && isAsleep()) {
                registers.put(register, (byte) Math.max(3, value));
            }
        }

        @Override
        public void stop() {
            for (int channel = 0; channel < 16; channel++) {
                int on = registers.getChar(6 + 4 * channel);
                int off = registers.getChar(8 + 4 * channel);
                int steps = isAsleep() || (off & 0x1000) != 0 ? 0 : (on & 0x1000) != 0 ? 4096 : (off - on) & 0xFFF;
                boolean inverted = (registers.get(1) & 0x10) != 0;
                context.drive(Integer.toString(channel), (inverted ? 4096 - steps : steps) * 100.0 / 4096);
            }
        }

        private boolean isAsleep() {
            return (registers.get(0) & 0x10) != 0;
        }
    }
}
