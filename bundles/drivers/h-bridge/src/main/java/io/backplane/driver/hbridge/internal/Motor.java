package io.backplane.driver.hbridge.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.Step;
import io.backplane.driver.Variable;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.HardwareException;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Passes the demand on to the bridge. The direction changes only after the power has been off for the pause. */
final class Motor implements Actuator, Step {
    static final String AT_LIMIT = "at-limit";

    private static final int FORWARD = 1;
    private static final int BACKWARD = -1;
    private static final int REST = 0;

    private final DeviceContext context;
    private final Actuator power;
    private final @Nullable Actuator reversePower;
    private final @Nullable GpioLine in1;
    private final @Nullable GpioLine in2;
    private final @Nullable BinaryInput forwardLimit;
    private final @Nullable BinaryInput reverseLimit;
    private final Supplier<Boolean> reverse;
    private final boolean brake;
    private final double pause;
    private final double rampUp;
    /** The way that the motor was last driven, and may still be turning; REST if that is not known. */
    private final Variable heading;
    /** The way that the lines are set for. */
    private final Variable lines;
    /** The seconds for which the power has been off. */
    private final Variable rested;

    private final Variable atLimit;

    /** Whether {@link #halt} has moved the lines, so that {@link #lines} does not tell how they are. */
    private volatile boolean halted;

    private double percent;
    private boolean wasPowered = true;

    Motor(DeviceContext context) {
        Settings settings = context.settings();
        this.context = context;
        power = guarded(context, HBridgeDriver.POWER, context.port(HBridgeDriver.POWER, Actuator.class));
        reversePower = context.findPort(HBridgeDriver.REVERSE_POWER, Actuator.class)
                .map(output -> guarded(context, HBridgeDriver.REVERSE_POWER, output))
                .orElse(null);
        in1 = context.findPort(HBridgeDriver.IN1, GpioLine.class).orElse(null);
        in2 = context.findPort(HBridgeDriver.IN2, GpioLine.class).orElse(null);
        forwardLimit =
                context.findPort(HBridgeDriver.FORWARD_LIMIT, BinaryInput.class).orElse(null);
        reverseLimit =
                context.findPort(HBridgeDriver.REVERSE_LIMIT, BinaryInput.class).orElse(null);
        reverse = context.parameter(HBridgeDriver.REVERSE);
        brake = settings.get(HBridgeDriver.BRAKE);
        pause = settings.get(HBridgeDriver.PAUSE).toNanos() / 1e9;
        rampUp = settings.find(HBridgeDriver.RAMP_UP).orElse(0.0);
        heading = context.kept("heading", REST);
        lines = context.kept("lines", REST);
        rested = context.kept("rested", 0);
        atLimit = context.kept(AT_LIMIT, 0);
        percent = context.startValue(Layout.SOLE, settings.get(Outputs.INITIAL_PERCENT));
        if (in1 != null) {
            in1.configure(GpioConfig.OUTPUT, isHigh(FORWARD, (int) lines.get()));
        }
        if (in2 != null) {
            in2.configure(GpioConfig.OUTPUT, isHigh(BACKWARD, (int) lines.get()));
        }
    }

    private static Actuator guarded(DeviceContext context, Setting<String> setting, Actuator output) {
        requireStopping(setting, context.safeValue(output));
        return output;
    }

    static void requireStopping(Setting<String> setting, double safe) {
        if (safe != 0) {
            throw new SettingException(setting, "would not stop the motor if this part failed; give it safe: 0%");
        }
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
        int way = reverse.get() ? BACKWARD : FORWARD;
        rested.set(isPowered() ? 0 : rested.get() + (wasPowered ? 0 : seconds));
        if (rested.get() >= pause) {
            heading.set(way);
        }
        try {
            boolean wanted = percent > 0 && heading.get() == way;
            if (!wanted) {
                // A stop does not wait for a slow switch.
                rest();
            }
            atLimit.set(isAtLimit(way));
            if (wanted && atLimit.isOn()) {
                rest();
            } else if (wanted) {
                drive(way, seconds);
            }
        } catch (HardwareException e) {
            // Otherwise the power would stay for its hold, or for as long as the part is reopened in time.
            halt();
            throw e;
        }
        wasPowered = isPowered();
    }

    private void drive(int way, double seconds) {
        Actuator output = power;
        if (reversePower != null) {
            output = way == FORWARD ? power : reversePower;
            (way == FORWARD ? reversePower : power).set(0);
        }
        steer(way);
        // From the value in force, so that it also ramps after an alarm or a failure has held the power down.
        output.set(rampUp == 0 ? percent : Math.min(percent, inForce(output) + rampUp * seconds));
    }

    private void rest() {
        cutPower();
        // A single direction line has no level for rest.
        if (in2 != null) {
            steer(REST);
        }
    }

    /**
     * Cuts the power, and rests the lines too, since another claim may hold the power on. Also runs beside a step that is
     * late.
     */
    void halt() {
        try {
            cutPower();
        } finally {
            if (in1 != null && in2 != null) {
                try {
                    in1.set(brake);
                    in2.set(brake);
                    lines.set(REST);
                } finally {
                    halted = true;
                }
            }
        }
    }

    private void cutPower() {
        try {
            power.set(0);
        } finally {
            if (reversePower != null) {
                reversePower.set(0);
            }
        }
    }

    private void steer(int way) {
        if ((halted || lines.get() != way) && in1 != null) {
            halted = false;
            in1.set(isHigh(FORWARD, way));
            if (in2 != null) {
                in2.set(isHigh(BACKWARD, way));
            }
            lines.set(way);
        }
    }

    private boolean isHigh(int line, int way) {
        return way == REST ? brake : way == line;
    }

    /** A switch that cannot be read counts as reached. */
    private boolean isAtLimit(int way) {
        BinaryInput limit = way == FORWARD ? forwardLimit : reverseLimit;
        try {
            boolean reached = limit != null && limit.isOn();
            context.setDegraded(null);
            return reached;
        } catch (HardwareException e) {
            context.setDegraded("the motor is stopped, since its limit switch cannot be read: " + e.getMessage());
            return true;
        }
    }

    private boolean isPowered() {
        return inForce(power) > 0 || (reversePower != null && inForce(reversePower) > 0);
    }

    private double inForce(Actuator output) {
        double value = context.inForce(output);
        return Double.isNaN(value) ? 0 : value;
    }
}
