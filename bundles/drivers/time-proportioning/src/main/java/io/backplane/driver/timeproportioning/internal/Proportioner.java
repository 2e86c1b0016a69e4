package io.backplane.driver.timeproportioning.internal;

import io.backplane.driver.DeviceContext;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.Step;
import io.backplane.driver.Variable;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.setting.Settings;
import java.time.Duration;

/** Gives one pulse a period. What a pulse or a pause that is too short leaves over is made up for in the next. */
final class Proportioner implements Actuator, Step {
    private final DeviceContext context;
    private final BinaryOutput relay;
    private final double period;
    private final double minOn;
    private final double minOff;
    private final double interval;
    /** The seconds since the period began. */
    private final Variable phase;
    /** The seconds of on-time that were demanded and not given. */
    private final Variable owed;
    /** The seconds for which the relay has been as it is. */
    private final Variable steady;

    private final Variable wasOn;
    private final Variable pulsed;
    private double percent;

    Proportioner(DeviceContext context, BinaryOutput relay, Duration interval) {
        Settings settings = context.settings();
        this.context = context;
        this.relay = relay;
        this.interval = seconds(interval);
        period = seconds(settings.get(TimeProportioningDriver.PERIOD));
        minOn = seconds(settings.get(TimeProportioningDriver.MIN_ON));
        minOff = seconds(settings.get(TimeProportioningDriver.MIN_OFF));
        phase = context.kept("phase", 0);
        owed = context.kept("owed", 0);
        steady = context.kept("steady", 0);
        wasOn = context.kept("on", 0);
        pulsed = context.kept("pulsed", 0);
        percent = context.startValue(Layout.SOLE, settings.get(Outputs.INITIAL_PERCENT));
    }

    @Override
    public void set(double percent) {
        this.percent = percent;
    }

    @Override
    public double get() {
        return percent;
    }

    @Override
    public void run(double seconds) {
        double share = percent / 100;
        steady.add(seconds);
        owed.add((share - (wasOn.isOn() ? 1 : 0)) * seconds);
        phase.add(seconds);
        if (phase.get() >= period) {
            double carry = Math.max(interval, Math.max(minOn, minOff));
            owed.set(Math.max(-carry, Math.min(carry, owed.get())));
            phase.set(phase.get() % period);
            pulsed.set(false);
        }
        if (share == 0 || share == 1) {
            owed.set(0);
        }
        observe();
        relay.set(share > 0 && isDue(share));
        observe();
    }

    private boolean isDue(double share) {
        double left = period - phase.get();
        double needed = owed.get() + share * left;
        if (wasOn.isOn()) {
            return share == 1 || needed > interval / 2 || steady.get() < minOn || left < minOff;
        }
        return steady.get() >= minOff && (share == 1 || (!pulsed.isOn() && needed > Math.max(minOn, interval / 2)));
    }

    /** Follows what the relay does, not what it was asked, so that a pause forced by an alarm also lasts min-off. */
    private void observe() {
        boolean on = context.inForce(relay) > 0;
        if (on != wasOn.isOn()) {
            wasOn.set(on);
            steady.set(0);
            pulsed.set(true);
        }
    }

    private static double seconds(Duration time) {
        return time.toNanos() / 1e9;
    }
}
