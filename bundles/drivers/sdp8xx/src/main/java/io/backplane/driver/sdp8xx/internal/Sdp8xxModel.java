package io.backplane.driver.sdp8xx.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.CommandChip;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** An SDP810-500Pa. While it measures it takes only the command to stop, and its first result takes 8 ms. */
@Component
@Names("sdp8xx")
public final class Sdp8xxModel implements ChipModel {
    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("an SDP8xx has commands and no registers");
    }

    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    private static final class Die extends CommandChip {
        private static final int STOP = 0x3FF9;
        private static final int STEPS_PER_PASCAL = 60;

        private final ChipContext context;
        private final long[] last;

        Die(ChipContext context) {
            super(context, 2);
            this.context = context;
            last = context.numbers("command", 1);
        }

        private static boolean starts(long command) {
            return command == 0x3603 || command == 0x3608 || command == 0x3615 || command == 0x361E;
        }

        @Override
        protected boolean accepts(int command) {
            return command == STOP || (!starts(last[0]) && (starts(command) || command == 0x367C || command == 0xE102));
        }

        @Override
        protected void execute(int command, int word) {
            if (command == 0xE102 && last[0] == 0x367C) {
                reply(0x0302);
                reply(0x0A01);
            } else if (command == STOP) {
                work(500_000);
            }
            last[0] = command;
            context.numbers("start", 1)[0] = context.nanoTime();
        }

        @Override
        protected void readUnasked() {
            if (starts(last[0]) && context.nanoTime() - context.numbers("start", 1)[0] >= 8_000_000) {
                reply(steps(context.sense("differential-pressure") * STEPS_PER_PASCAL));
                reply(steps(context.sense("temperature") * 200));
                reply(STEPS_PER_PASCAL);
            }
        }

        private static long steps(double exact) {
            return Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, Math.round(exact)));
        }
    }
}
