package io.backplane.driver.ledstrip.internal;

import io.backplane.driver.SpiTarget;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.SpiChip;
import org.osgi.service.component.annotations.Component;

/** LEDs that keep the levels which they took from the wire. What the strip puts out is the highest of those. */
@Component
@Names({"apa102", "ws2812"})
public final class LedStripModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Leds(context);
    }

    private static final class Leds implements SpiChip {
        private static final Setting<Double> SPEED = SpiTarget.speed(20_000_000);

        private final ChipContext context;
        private final boolean clocked;
        private final double clockNanos;
        /** In the order of the wire. */
        private final byte[] levels;

        private int zeros;
        private int ones;
        /** The bytes for an APA102, or the bits for a WS2812, since the start of the frame; -1 before it. */
        private int taken;

        private boolean addressed;

        Leds(ChipContext context) {
            Settings settings = context.settings();
            this.context = context;
            clocked = LedStripDriver.isClocked(context.driver());
            clockNanos = 1e9 / settings.get(SPEED);
            levels = context.memory(
                    "levels",
                    new byte
                            [settings.get(LedStripDriver.LEDS)
                                    * settings.get(LedStripDriver.ORDER).name().length()]);
            deselect();
        }

        @Override
        public void select() {
            zeros = 0;
            ones = 0;
            taken = -1;
        }

        @Override
        public int exchange(int value) {
            if (clocked) {
                takeByte(value);
            } else {
                for (int bit = 7; bit >= 0; bit--) {
                    takeLevel((value >> bit & 1) != 0);
                }
            }
            return 0xFF;
        }

        private void takeByte(int value) {
            if (taken < 0) {
                zeros = value == 0 ? zeros + 1 : 0;
                taken = zeros == 4 ? 0 : -1;
                return;
            }
            int at = 3 * (taken / 4) + taken % 4 - 1;
            if (taken++ % 4 == 0) {
                addressed = value >= 0xE0;
            } else if (addressed && at < levels.length) {
                levels[at] = (byte) value;
            }
        }

        /** A pulse of more than 625 ns is a 1, and a pause of 50 µs starts a frame. */
        private void takeLevel(boolean high) {
            if (!high && ones > 0 && taken >= 0 && taken < 8 * levels.length) {
                levels[taken / 8] = (byte) (levels[taken / 8] << 1 | (ones * clockNanos > 625 ? 1 : 0));
                taken++;
            }
            ones = high ? ones + 1 : 0;
            zeros = high ? 0 : zeros + 1;
            taken = zeros * clockNanos > 50_000 ? 0 : taken;
        }

        @Override
        public void deselect() {
            int highest = 0;
            for (byte level : levels) {
                highest = Math.max(highest, level & 0xFF);
            }
            context.drive(LedStripDriver.BRIGHTNESS, highest * 100.0 / 255);
        }
    }
}
