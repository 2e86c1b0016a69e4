package io.backplane.driver.sht3x.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.CommandChip;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** An SHT3x in single-shot mode, without its heater. It is silent while it measures, and a result can be read once. */
@Component
@Names("sht3x")
public final class Sht3xModel implements ChipModel {
    private static final long MEASUREMENT_NANOS = 12_500_000;

    @Override
    public Chip create(ChipContext context) {
        return new CommandChip(context, 2) {
            @Override
            protected boolean accepts(int command) {
                return true;
            }

            @Override
            protected void execute(int command, int word) {
                if (command >> 8 == 0x24 || command >> 8 == 0x2C) {
                    // With clock stretching the chip acknowledges at once and makes the controller wait.
                    work(command >> 8 == 0x24 ? MEASUREMENT_NANOS : 0);
                    reply(steps((context.sense("temperature") + 45) / 175));
                    reply(steps(context.sense("humidity") / 100));
                }
            }
        };
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("an SHT3x has two-byte commands and no registers");
    }

    private static long steps(double fraction) {
        return Math.round(65535 * Math.max(0, Math.min(1, fraction)));
    }
}
