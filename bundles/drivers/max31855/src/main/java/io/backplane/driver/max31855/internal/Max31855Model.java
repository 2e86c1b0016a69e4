package io.backplane.driver.max31855.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.SpiChip;
import org.osgi.service.component.annotations.Component;

/** A MAX31855. It finishes a conversion only if it is left alone for 70 ms, and otherwise repeats its last result. */
@Component
@Names("max31855")
public final class Max31855Model implements ChipModel {
    private static final long CONVERSION_NANOS = 70_000_000;
    private static final int FRAME = 0;
    private static final int LEFT = 1;
    private static final int SELECTED_BEFORE = 2;

    @Override
    public Chip create(ChipContext context) {
        boolean curved = context.settings().get(Max31855Driver.CURVE) == Max31855Driver.Curve.TYPE_K;
        long[] state = context.numbers("state", 3);
        return new SpiChip() {
            private long shifting;

            @Override
            public void select() {
                if (state[SELECTED_BEFORE] == 0 || context.nanoTime() - state[LEFT] >= CONVERSION_NANOS) {
                    double cold = Math.max(-128, Math.min(127, context.sense("cold-junction")));
                    double hot = Math.max(-270, Math.min(1800, context.sense("temperature")));
                    if (curved) {
                        hot = cold
                                + (TypeK.millivolts(Math.min(1400, hot)) - TypeK.millivolts(cold))
                                        / TypeK.MILLIVOLTS_PER_KELVIN;
                    }
                    state[FRAME] = Math.round(4 * hot) << 18 | (Math.round(16 * cold) & 0xFFF) << 4;
                }
                shifting = state[FRAME];
            }

            @Override
            public int exchange(int value) {
                shifting <<= 8;
                return (int) (shifting >> 32) & 0xFF;
            }

            @Override
            public void deselect() {
                state[SELECTED_BEFORE] = 1;
                state[LEFT] = context.nanoTime();
            }
        };
    }
}
