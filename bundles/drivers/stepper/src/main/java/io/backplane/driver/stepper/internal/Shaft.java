package io.backplane.driver.stepper.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Timebase;
import io.backplane.driver.Variable;
import io.backplane.port.BinaryOutput;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Makes the pulses, with constant acceleration. After n steps from rest the speed is the square root of 2 a n, and it
 * takes n steps to stop, so that one number is the whole state of the ramp.
 */
final class Shaft {
    /** How long a step of the part makes pulses for. Callers wait meanwhile. */
    static final Duration SLICE = Duration.ofMillis(20);

    // Waits come in two fixed lengths, since any other would be garbage.
    private static final Duration COARSE = Duration.ofMillis(1);
    private static final Duration FINE = Duration.ofNanos(50_000);

    private static final int RAMP_STEPS = 0;
    private static final int HEADING = 1;
    private static final int LAST_PULSE = 2;

    private final DeviceContext context;
    private final Timebase time;
    private final GpioLine step;
    private final GpioLine direction;
    private final @Nullable BinaryOutput enable;
    private final boolean invert;
    private final Duration pulse;
    private final double fullSpeed;
    private final double acceleration;
    private final double releaseAfter;
    private final long[] kept;
    private final Variable moving;
    private final Variable idle;

    Shaft(DeviceContext context) {
        Settings settings = context.settings();
        this.context = context;
        time = context.time();
        step = context.port(StepperDriver.STEP, GpioLine.class);
        direction = context.port(StepperDriver.DIRECTION, GpioLine.class);
        enable = context.findPort(StepperDriver.ENABLE, BinaryOutput.class).orElse(null);
        invert = settings.get(StepperDriver.INVERT);
        pulse = settings.get(StepperDriver.PULSE);
        fullSpeed = settings.get(StepperDriver.SPEED);
        acceleration =
                fullSpeed * 1e9 / Math.max(1, settings.get(StepperDriver.RAMP).toNanos());
        releaseAfter = settings.find(StepperDriver.RELEASE_AFTER)
                .map(after -> after.toNanos() / 1e9)
                .orElse(Double.POSITIVE_INFINITY);
        kept = context.kept(3);
        moving = context.kept("moving", 0);
        idle = context.kept("idle", 0);
        if (kept[HEADING] == 0) {
            kept[HEADING] = 1;
            kept[LAST_PULSE] = time.nanoTime();
        }
        step.configure(GpioConfig.OUTPUT, false);
        direction.configure(GpioConfig.OUTPUT, (kept[HEADING] > 0) != invert);
        time.sleep(pulse);
    }

    /** Makes the pulses that fall due in the next slice. */
    void follow(Motion motion, double seconds) {
        long end = time.nanoTime() + SLICE.toNanos();
        boolean wanted = kept[RAMP_STEPS] > 0 || motion.stepsToGo() != 0;
        idle.set(wanted ? 0 : idle.get() + seconds);
        boolean powered = power(wanted || idle.get() < releaseAfter);
        if (!powered) {
            kept[RAMP_STEPS] = 0;
        }
        moving.set(wanted && powered);
        boolean more = moving.isOn();
        while (more) {
            more = advance(motion, end);
        }
    }

    /** Returns whether the coils are powered, and were a slice ago. An alarm may hold them off; no step counts then. */
    private boolean power(boolean on) {
        if (enable == null) {
            return true;
        }
        boolean before = context.inForce(enable) > 0;
        enable.set(on);
        return before && context.inForce(enable) > 0;
    }

    /** Takes the next step if it is due before {@code end}, and returns whether another may be. */
    private boolean advance(Motion motion, long end) {
        long toGo = motion.stepsToGo();
        if (motion.isBlocked((int) kept[HEADING])) {
            kept[RAMP_STEPS] = 0;
        } else if (time.nanoTime() - kept[LAST_PULSE]
                > nanosAt(speedAfter(kept[RAMP_STEPS], motion)) + SLICE.toNanos()) {
            // The rotor has stopped meanwhile, and could not follow a sudden return to speed.
            kept[RAMP_STEPS] = Math.min(kept[RAMP_STEPS], 1);
        }
        long ahead = toGo * kept[HEADING];
        long rampSteps =
                Math.max(kept[RAMP_STEPS] - 1, Math.min(Math.min(kept[RAMP_STEPS] + 1, cruise(motion)), ahead));
        if (rampSteps <= 0) {
            kept[RAMP_STEPS] = 0;
            if (ahead < 0) {
                direction.set((kept[HEADING] < 0) != invert);
                kept[HEADING] = -kept[HEADING];
                time.sleep(pulse);
            }
            return ahead < 0;
        }
        long period = nanosAt(speedAfter(rampSteps, motion));
        long due = kept[LAST_PULSE] + period;
        if (due - end > 0 || time.nanoTime() - end > 0) {
            return false;
        }
        for (long left = due - time.nanoTime(); left > 0; left = due - time.nanoTime()) {
            time.sleep(left > COARSE.toNanos() + 4 * FINE.toNanos() ? COARSE : FINE);
        }
        // Small delays are made up for, so that the speed is right. Longer ones never end in a burst.
        long late = time.nanoTime() - due;
        kept[LAST_PULSE] = due + (late > period / 4 ? late : 0);
        kept[RAMP_STEPS] = rampSteps;
        motion.stepping();
        step.set(true);
        motion.stepped((int) kept[HEADING]);
        time.sleep(pulse);
        step.set(false);
        time.sleep(pulse);
        return true;
    }

    /** Returns the steps of the ramp up to the speed that is wanted. */
    private long cruise(Motion motion) {
        double speed = fullSpeed * motion.shareOfSpeed();
        return (long) Math.ceil(speed * speed / (2 * acceleration));
    }

    private double speedAfter(long rampSteps, Motion motion) {
        double limit = fullSpeed * (rampSteps > cruise(motion) ? 1 : motion.shareOfSpeed());
        return Math.min(limit, Math.sqrt(2 * acceleration * rampSteps));
    }

    /** Up to a day, which keeps the sums of times from overflowing. */
    private static long nanosAt(double speed) {
        return (long) Math.min(86_400e9, 1e9 / speed);
    }
}
