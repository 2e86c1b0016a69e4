package io.backplane.driver.lm75.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.osgi.service.component.annotations.Component;

/** The LM75 family's registers. Shutdown freezes the reading, and a new configuration shows a conversion later. */
@Component
@Names({"lm75", "lm75a", "tmp102", "tmp105"})
public final class Lm75Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Registers(context);
    }

    private static final class Registers extends RegisterChip {
        private static final int TEMPERATURE = 0;
        private static final int CONFIGURATION = 1;

        private final ChipContext context;
        private final boolean tmp102;
        private final ByteBuffer registers;
        /** Whether a conversion under a new configuration is running, when it ends, and the configuration before. */
        private final long[] pending;

        Registers(ChipContext context) {
            super(context);
            this.context = context;
            this.tmp102 = context.driver().equals("tmp102");
            String powerOn = "0000" + (tmp102 ? "60A0" : "0000") + "4B00" + "5000";
            this.registers =
                    ByteBuffer.wrap(context.memory("registers", HexFormat.of().parseHex(powerOn)));
            this.pending = context.numbers("conversion", 3);
        }

        @Override
        protected int width(int register) {
            return (register & 3) == CONFIGURATION && !tmp102 ? 1 : 2;
        }

        @Override
        protected int next(int register) {
            return register;
        }

        @Override
        protected int readRegister(int register) {
            convert();
            return registers.getShort(2 * (register & 3)) >> (width(register) == 1 ? 8 : 0);
        }

        @Override
        protected void writeRegister(int register, int value) {
            convert();
            int before = effective();
            if ((register & 3) != TEMPERATURE) {
                registers.putShort(2 * (register & 3), (short) (width(register) == 1 ? value << 8 : value));
            }
            if ((register & 3) == CONFIGURATION) {
                pending[0] = 1;
                pending[1] = context.nanoTime() + conversionNanos();
                pending[2] = before;
            }
        }

        private int effective() {
            boolean converting = pending[0] != 0 && context.nanoTime() - pending[1] < 0;
            return converting ? (int) pending[2] : registers.getShort(2 * CONFIGURATION);
        }

        private void convert() {
            int configuration = effective();
            if (((configuration | registers.getShort(2 * CONFIGURATION)) & 0x0100) != 0) {
                return;
            }
            long sixteenths = Math.round(context.sense("temperature") * 16);
            long word = tmp102 && (configuration & 0x0010) != 0
                    ? Math.max(-4096, Math.min(4095, sixteenths)) << 3 | 1
                    : (Math.max(-2048, Math.min(2047, sixteenths)) << 4) & (0xFFFFL << (16 - bits(configuration)));
            registers.putShort(2 * TEMPERATURE, (short) word);
        }

        private int bits(int configuration) {
            return switch (context.driver()) {
                case "lm75" -> 9;
                case "lm75a" -> 11;
                case "tmp102" -> 12;
                default -> 9 + ((configuration >> 13) & 3);
            };
        }

        private long conversionNanos() {
            return switch (context.driver()) {
                case "tmp102" -> 26_000_000;
                case "tmp105" -> 27_500_000L << (bits(registers.getShort(2 * CONFIGURATION)) - 9);
                default -> 100_000_000;
            };
        }
    }
}
