package io.backplane.driver.ina226.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.osgi.service.component.annotations.Component;

/** An INA226 or an INA3221, without its alert pins and its own power register. Its results are always up to date. */
@Component
@Names({"ina226", "ina3221"})
public final class Ina226Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Die(context, Monitor.of(context.driver()));
    }

    private static final class Die extends RegisterChip {
        private final ChipContext context;
        private final boolean triple;
        private final ByteBuffer registers;
        /** By register, less one: the port that it measures, and its steps in that port's unit. */
        private final String[] ports;

        private final double[] steps;

        Die(ChipContext context, Monitor monitor) {
            super(context);
            this.context = context;
            triple = monitor == Monitor.INA3221;
            String reset = triple ? "7127" + "0000".repeat(6) + "7FF8".repeat(6) : "4127" + "0000".repeat(7);
            registers =
                    ByteBuffer.wrap(context.memory("registers", HexFormat.of().parseHex(reset)));
            ports = new String[2 * monitor.channels(context.settings())];
            steps = new double[ports.length];
            for (int i = 0; i < ports.length; i += 2) {
                ports[i] = monitor.port("current", i / 2);
                steps[i] = monitor.ohms(context.settings(), i / 2) / (triple ? 40e-6 : 2.5e-6);
                ports[i + 1] = monitor.port("voltage", i / 2);
                steps[i + 1] = 1 / (triple ? 8e-3 : 1.25e-3);
            }
        }

        @Override
        protected int width(int register) {
            return 2;
        }

        @Override
        protected int next(int register) {
            return register;
        }

        private boolean isResult(int register) {
            return register >= 1 && register <= ports.length;
        }

        private static boolean converts(int configuration, int register) {
            return (configuration & 7) == 7 && (configuration & (0x4000 >> ((register - 1) / 2))) != 0;
        }

        @Override
        protected int readRegister(int register) {
            if (isResult(register) && converts(registers.getChar(0), register)) {
                long result = Math.round(context.sense(ports[register - 1]) * steps[register - 1]);
                int most = triple ? 0xFFF : 0x7FFF;
                return (int) Math.max(-most - 1, Math.min(most, result)) << (triple ? 3 : 0);
            }
            return switch (register) {
                case 0xFE -> 0x5449;
                case 0xFF -> triple ? 0x3220 : 0x2260;
                default -> 2 * register < registers.capacity() ? registers.getChar(2 * register) : 0xFFFF;
            };
        }

        /** The set-up is not taken from a dump. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            if (isResult(register) && !converts(dump.read(0, 2), register)) {
                throw dump.cannot("the chip was not converting this all the time, so its value is of any age");
            }
            return isResult(register) || register >= 0xFE ? dump.read(register, 2) : readRegister(register);
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (2 * register < registers.capacity() && !isResult(register)) {
                registers.putChar(2 * register, (char) value);
            }
        }
    }
}
