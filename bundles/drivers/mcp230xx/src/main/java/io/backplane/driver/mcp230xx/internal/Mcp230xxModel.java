package io.backplane.driver.mcp230xx.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.util.Arrays;
import org.osgi.service.component.annotations.Component;

/** The expander's registers in their power-on arrangement. The INT pin is not modelled. */
@Component
@Names({"mcp23017", "mcp23008"})
public final class Mcp230xxModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Registers(context, Mcp230xxDriver.banks(context.driver()));
    }

    private static final class Registers extends RegisterChip {
        private static final int IODIR = 0;
        private static final int IPOL = 1;
        private static final int DEFVAL = 3;
        private static final int IOCON = 5;
        private static final int GPPU = 6;
        private static final int GPIO = 9;
        private static final int OLAT = 10;

        private final ChipContext context;
        private final int banks;
        private final byte[] registers;

        Registers(ChipContext context, int banks) {
            super(context);
            this.context = context;
            this.banks = banks;
            byte[] powerOn = new byte[11 * banks];
            Arrays.fill(powerOn, 0, banks, (byte) 0xFF);
            this.registers = context.memory("registers", powerOn);
            drivePins();
        }

        @Override
        protected int next(int register) {
            return (registers[IOCON * banks] & 0x20) != 0 ? register ^ (banks - 1) : (register + 1) % registers.length;
        }

        @Override
        protected int readRegister(int register) {
            if (register / banks != GPIO) {
                return register < registers.length ? registers[register] : 0;
            }
            int pins = 0;
            for (int bit = 0; bit < 8; bit++) {
                pins |= level(8 * (register % banks) + bit) ? 1 << bit : 0;
            }
            return pins;
        }

        /** The driver keeps a mark in DEFVAL, which a dump from other software lacks. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            return register / banks == DEFVAL ? registers[register] : dump.read(register, 1);
        }

        @Override
        protected void writeRegister(int register, int value) {
            int kind = register / banks;
            if (kind == IOCON) {
                Arrays.fill(registers, IOCON * banks, (IOCON + 1) * banks, (byte) value);
            } else if (kind <= GPPU || kind == GPIO || kind == OLAT) {
                registers[kind == GPIO ? register + banks : register] = (byte) value;
            }
            drivePins();
        }

        private boolean level(int line) {
            if (!has(IODIR, line)) {
                return has(OLAT, line);
            }
            double outside = context.sense(Integer.toString(line));
            return (Double.isNaN(outside) ? has(GPPU, line) : outside != 0) != has(IPOL, line);
        }

        private void drivePins() {
            for (int line = 0; line < 8 * banks; line++) {
                context.drive(Integer.toString(line), has(IODIR, line) ? Double.NaN : has(OLAT, line) ? 1 : 0);
            }
        }

        private boolean has(int kind, int line) {
            return (registers[kind * banks + line / 8] & (1 << (line % 8))) != 0;
        }
    }
}
