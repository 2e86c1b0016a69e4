package io.backplane.driver.stepper.internal;

import io.backplane.driver.DeviceContext;
import io.backplane.driver.Variable;
import io.backplane.port.BinaryInput;
import io.backplane.port.WritablePort;
import org.jspecify.annotations.Nullable;

/** Goes to a share of the travel. It counts steps from the home switch or, without one, from where it was zeroed. */
final class Positioning extends Motion implements WritablePort {
    /** The shaft stops at the switch without a ramp, so it comes slowly. */
    private static final double HOMING_SPEED = 0.25;

    private final DeviceContext context;
    private final @Nullable BinaryInput home;
    private final int travel;
    private final Variable steps;
    private final Variable position;
    private final Variable homed;
    private final Variable sought;
    private boolean wasHomed;
    private boolean atHome;
    private int lastHeading;

    Positioning(DeviceContext context) {
        this.context = context;
        home = context.findPort(StepperDriver.HOME, BinaryInput.class).orElse(null);
        travel = context.settings().get(StepperDriver.TRAVEL);
        steps = context.lasting("steps", 0);
        position = context.kept("position", 0);
        homed = context.kept("homed", 0);
        sought = context.kept("sought", 0);
        moveTo(steps.get());
    }

    /** Sets off {@code zero}. */
    @Override
    public void write(Object value) {
        homed.set(false);
        sought.set(0);
        if (home == null) {
            moveTo(0);
        }
    }

    @Override
    long stepsToGo() {
        boolean wasAtHome = atHome;
        atHome = home != null && home.isOn();
        // Each return to the switch also mends a few lost steps.
        if (atHome && (isHoming() || (!wasAtHome && lastHeading < 0 && !isAstray()))) {
            homed.set(true);
            sought.set(0);
            moveTo(0);
        }
        String fault = fault();
        context.setDegraded(fault);
        return fault != null ? 0 : isHoming() ? -ENDLESS : Math.round(get() / 100 * travel) - (long) steps.get();
    }

    private @Nullable String fault() {
        if (isHoming()) {
            return sought.get() > 1.1 * travel
                    ? "the home switch was not found within the travel; mend it and set off zero"
                    : null;
        }
        return isAstray()
                ? "the home switch is on far from 0 %, so it is stuck or steps were lost; set off zero"
                : null;
    }

    /** A switch opens a little later than it closes. */
    private boolean isAstray() {
        return atHome && steps.get() > Math.max(20, 0.05 * travel);
    }

    @Override
    double shareOfSpeed() {
        return isHoming() ? HOMING_SPEED : 1;
    }

    @Override
    boolean isBlocked(int heading) {
        return fault() != null || (!isHoming() && (heading > 0 ? steps.get() >= travel : steps.get() <= 0));
    }

    @Override
    void stepping() {
        wasHomed = homed.isOn();
        homed.set(false);
    }

    @Override
    void stepped(int heading) {
        homed.set(wasHomed);
        lastHeading = heading;
        if (isHoming()) {
            sought.add(1);
        }
        moveTo(Math.max(0, steps.get() + heading));
    }

    private boolean isHoming() {
        return home != null && !homed.isOn();
    }

    private void moveTo(double count) {
        steps.set(count);
        position.set(100 * count / travel);
    }
}
