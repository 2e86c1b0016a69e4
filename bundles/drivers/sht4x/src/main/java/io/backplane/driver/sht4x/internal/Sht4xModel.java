package io.backplane.driver.sht4x.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.CommandChip;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** An SHT4x. It is silent while it measures or heats, and a result can be read once. */
@Component
@Names("sht4x")
public final class Sht4xModel implements ChipModel {
    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("an SHT4x has commands and no registers");
    }

    @Override
    public Chip create(ChipContext context) {
        return new CommandChip(context, 1) {
            @Override
            protected boolean accepts(int command) {
                return micros(command) > 0;
            }

            @Override
            protected void execute(int command, int word) {
                work(micros(command) * 1000);
                boolean serial = command == 0x89;
                reply(serial ? 0x0D20 : steps((context.sense("temperature") + 45) / 175));
                reply(serial ? 0x6101 : steps((context.sense("humidity") + 6) / 125));
            }
        };
    }

    private static long micros(int command) {
        return switch (command) {
            case 0x89 -> 100;
            case 0xE0 -> 1_300;
            case 0xF6 -> 3_700;
            case 0xFD -> 6_900;
            case 0x15, 0x24, 0x32 -> 110_000;
            case 0x1E, 0x2F, 0x39 -> 1_100_000;
            default -> 0;
        };
    }

    private static long steps(double fraction) {
        return Math.max(0, Math.min(65535, Math.round(65535 * fraction)));
    }
}
