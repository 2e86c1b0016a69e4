package io.backplane.driver.mcp9808.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.osgi.service.component.annotations.Component;

/** An MCP9808 without its ALERT pin. The top three bits of its temperature say how that compares with the limits. */
@Component
@Names("mcp9808")
public final class Mcp9808Model implements ChipModel {
    private static final int AMBIENT = 5;
    private static final int RESOLUTION = 8;
    private static final byte[] RESET = HexFormat.of().parseHex("001F000000000000000000000054040000030000");

    @Override
    public Chip create(ChipContext context) {
        ByteBuffer registers = ByteBuffer.wrap(context.memory("registers", RESET));
        return new RegisterChip(context) {
            @Override
            protected int width(int register) {
                return register == RESOLUTION ? 1 : 2;
            }

            @Override
            protected int next(int register) {
                return register;
            }

            @Override
            protected int readRegister(int register) {
                if (register == AMBIENT && (registers.getChar(2) & 0x100) == 0) {
                    int step = 8 >> (registers.getChar(2 * RESOLUTION) & 3);
                    int now = step
                            * (int) Math.floor(16 * Math.max(-255, Math.min(255, context.sense("temperature"))) / step);
                    int flags = (now >= limit(4) ? 4 : 0) | (now > limit(2) ? 2 : 0) | (now < limit(3) ? 1 : 0);
                    registers.putChar(2 * AMBIENT, (char) (flags << 13 | (now & 0x1FFF)));
                }
                return register <= RESOLUTION ? registers.getChar(2 * register) : 0;
            }

            private int limit(int register) {
                return registers.getChar(2 * register) << 19 >> 19;
            }

            /** The set-up is not taken from a dump. */
            @Override
            protected int replayRegister(int register, Dump dump) {
                if (register == AMBIENT && (dump.read(1, 2) & 0x100) != 0) {
                    throw dump.cannot("the chip was shut down, so its temperature is of any age");
                }
                return register >= AMBIENT && register < RESOLUTION ? dump.read(register, 2) : readRegister(register);
            }

            @Override
            protected void writeRegister(int register, int value) {
                boolean locked = (registers.getChar(2) & 0xC0) != 0;
                if ((register >= 1 && register <= 4 && !locked) || register == RESOLUTION) {
                    registers.putChar(2 * register, (char) value);
                }
            }
        };
    }
}
