package io.backplane.driver.scd4x.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.CommandChip;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** An SCD4x. It powers up idle, takes settings only then, and gives each result once. */
@Component
@Names("scd4x")
public final class Scd4xModel implements ChipModel {
    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("an SCD4x has commands and no registers");
    }

    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    private static final class Die extends CommandChip {
        /** The nanoseconds between results; 0 while idle. */
        private static final int PERIOD = 0;

        private static final int DUE = 1;
        private static final int HAS_RUN = 2;

        private final ChipContext context;
        private final long[] state;

        Die(ChipContext context) {
            super(context, 2);
            this.context = context;
            state = context.numbers("state", 3);
        }

        @Override
        protected boolean accepts(int command) {
            return switch (command) {
                case 0x3F86, 0xE4B8, 0xEC05 -> true;
                case 0x21B1, 0x21AC, 0x2416, 0x241D, 0x2427, 0x362F -> state[PERIOD] == 0;
                default -> false;
            };
        }

        @Override
        protected void execute(int command, int word) {
            long overdue = context.nanoTime() - state[DUE];
            boolean ready = state[PERIOD] != 0 && overdue >= 0;
            work(command == 0x3F86 ? 500_000_000 : command == 0x362F ? 400_000_000 : 500_000);
            switch (command) {
                case 0x21B1, 0x21AC -> {
                    state[PERIOD] = command == 0x21B1 ? 5_000_000_000L : 30_000_000_000L;
                    state[DUE] = context.nanoTime() + state[PERIOD];
                }
                case 0x3F86 -> state[PERIOD] = 0;
                case 0xE4B8 -> reply(ready ? 0x8006 : 0x8000);
                case 0x362F -> reply(state[HAS_RUN] == 0 ? 0xFFFF : 0x8000 + word - Math.round(context.sense("co2")));
                default -> {}
            }
            if (command == 0xEC05 && ready) {
                state[DUE] += (overdue / state[PERIOD] + 1) * state[PERIOD];
                state[HAS_RUN] = 1;
                give(Math.min(40_000, context.sense("co2")));
                give((context.sense("temperature") + 45) / 175 * 65535);
                give(context.sense("humidity") / 100 * 65535);
            }
        }

        private void give(double exact) {
            reply(Math.round(Math.max(0, Math.min(65535, exact))));
        }
    }
}
