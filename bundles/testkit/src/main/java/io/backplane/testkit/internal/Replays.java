package io.backplane.testkit.internal;

import io.backplane.port.HardwareException;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;

/** Makes the chips that stand for dumps. */
public final class Replays {
    /** Knows nothing about its chip, and so replays each register with the width that was dumped. */
    public static final ChipModel NO_MODEL = context -> StuckChip.ONES;

    private Replays() {}

    /** Returns the model's replay. If the model refuses, so does each transfer to the chip, with the model's reason. */
    public static I2cChip of(ChipModel model, ChipContext context, Dump dump) {
        try {
            return model.replay(context, dump);
        } catch (HardwareException refusal) {
            return new Refusing(refusal.kind(), refusal.getMessage());
        }
    }

    private record Refusing(HardwareException.Kind kind, String message) implements I2cChip {
        @Override
        public boolean start(int index, boolean read) {
            throw new HardwareException(kind, message);
        }

        @Override
        public boolean write(int value) {
            return false;
        }

        @Override
        public int read() {
            return 0xFF;
        }
    }
}
