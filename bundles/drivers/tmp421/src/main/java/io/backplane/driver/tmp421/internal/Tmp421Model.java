package io.backplane.driver.tmp421.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** The TMP421 family's registers. A channel keeps its last value while it is disabled or the chip is shut down. */
@Component
@Names({"tmp421", "tmp422", "tmp423"})
public final class Tmp421Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Registers(context);
    }

    private static final class Registers extends RegisterChip {
        private final ChipContext context;
        private final List<String> channels;
        private final byte[] registers;

        Registers(ChipContext context) {
            super(context);
            this.context = context;
            this.channels = Tmp421Driver.channels(context.driver());
            byte[] powerOn = new byte[256];
            powerOn[0x0A] = (byte) ((8 << channels.size()) - 4);
            powerOn[0x0B] = 0x07;
            powerOn[0xFE] = 0x55;
            powerOn[0xFF] = (byte) (0x1F + channels.size());
            this.registers = context.memory("registers", powerOn);
        }

        @Override
        protected int width(int register) {
            return register < 4 ? 2 : 1;
        }

        @Override
        protected int next(int register) {
            return register;
        }

        @Override
        protected int readRegister(int register) {
            if (register >= channels.size()) {
                return registers[register];
            }
            if ((registers[0x09] & 0x40) == 0 && (registers[0x0A] & (8 << register)) != 0) {
                int word = convert(context.sense(channels.get(register)));
                registers[register] = (byte) (word >> 8);
                registers[0x10 + register] = (byte) word;
            }
            return registers[register] << 8 | (registers[0x10 + register] & 0xFF);
        }

        /** A byte dump has a temperature's low byte in a register of its own. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            if (width(register) == 1) {
                return dump.read(register, 1);
            }
            if ((dump.read(0x09, 1) & 0x40) != 0 || (dump.read(0x0A, 1) & (8 << register)) == 0) {
                throw dump.cannot("the chip was not measuring this channel, so its value is of any age");
            }
            return dump.width() == 2
                    ? dump.read(register, 2)
                    : dump.read(register, 1) << 8 | dump.read(0x10 + register, 1);
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register >= 0x09 && register <= 0x0B) {
                registers[register] = (byte) value;
            }
        }

        private int convert(double celsius) {
            if (Double.isNaN(celsius)) {
                return 0x0001;
            }
            boolean extended = (registers[0x09] & 0x04) != 0;
            double limited = Math.max(-64, Math.min(extended ? 191.9375 : 127.9375, celsius));
            return (int) Math.round((limited + (extended ? 64 : 0)) * 16) << 4;
        }
    }
}
