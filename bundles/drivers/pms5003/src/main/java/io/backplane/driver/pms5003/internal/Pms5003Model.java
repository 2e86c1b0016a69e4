package io.backplane.driver.pms5003.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.SerialChip;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** A PMS5003. It sends a frame each second until it is made passive. Its counts go with the mass of PM2.5. */
@Component
@Names({"pms5003", "pms7003"})
public final class Pms5003Model implements ChipModel {
    private static final long PERIOD_NANOS = 1_000_000_000;
    private static final String[] MASSES = {"pm1", "pm2-5", "pm10"};
    private static final double[] COUNTS_PER_MICROGRAM = {60, 20, 2, 1, 0.5, 0.25};
    private static final int COMMAND_LENGTH = 7;
    private static final int PASSIVE = 0;
    private static final int RUNNING = 1;
    private static final int DUE = 2;

    @Override
    public Chip create(ChipContext context) {
        long[] state = context.numbers("state", 3);
        return (SerialChip) (heard, said) -> {
            while (heard.remaining() >= COMMAND_LENGTH) {
                int at = heard.position();
                boolean valid = heard.getChar(at) == 0x424D && sum(heard, at, at + 5) == heard.getChar(at + 5);
                heard.position(at + (valid ? COMMAND_LENGTH : 1));
                int command = valid ? heard.get(at + 2) & 0xFF : 0;
                if (command == 0xE1) {
                    state[PASSIVE] = heard.get(at + 4) ^ 1;
                    int start = said.position();
                    said.putInt(0x424D0004).put((byte) command).put(heard.get(at + 4));
                    said.putChar(sum(said, start, said.position()));
                } else if (command == 0xE2 && state[PASSIVE] != 0) {
                    measure(context, said);
                }
            }
            if (state[RUNNING] == 0 || context.nanoTime() - state[DUE] >= 0) {
                if (state[RUNNING] != 0 && state[PASSIVE] == 0) {
                    measure(context, said);
                }
                state[RUNNING] = 1;
                state[DUE] = context.nanoTime() + PERIOD_NANOS;
            }
        };
    }

    private static void measure(ChipContext context, ByteBuffer said) {
        int start = said.position();
        said.putInt(0x424D001C);
        for (int i = 0; i < 2 * MASSES.length; i++) {
            said.putChar(word(context.sense(MASSES[i % MASSES.length])));
        }
        for (double factor : COUNTS_PER_MICROGRAM) {
            said.putChar(word(factor * context.sense("pm2-5")));
        }
        said.putChar((char) 0x9700);
        said.putChar(sum(said, start, said.position()));
    }

    private static char word(double exact) {
        return (char) Math.min(0xFFFF, Math.round(Math.max(0, exact)));
    }

    private static char sum(ByteBuffer bytes, int from, int to) {
        int sum = 0;
        for (int at = from; at < to; at++) {
            sum += bytes.get(at) & 0xFF;
        }
        return (char) sum;
    }
}
