package io.backplane.driver.stepper.internal;

import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.PortKind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.function.Supplier;
import org.osgi.service.component.annotations.Component;

/**
 * A stepper motor behind an A4988, a DRV8825, a TMC2208 or the like. Each pulse is made in the part's step and none by
 * a PWM channel, so the motor stands when the part or the process does.
 */
@Component
@Names({"stepper", "stepper-speed"})
public final class StepperDriver implements Driver {
    static final Setting<String> STEP = Setting.port("step", GpioLine.class, "The line to the STEP pin");
    static final Setting<String> DIRECTION =
            Setting.port("direction", GpioLine.class, "The line to the DIR pin, which is high for forward");
    static final Setting<Boolean> INVERT =
            Setting.flag("invert", "Have DIR low for forward").orElse("off");
    static final Setting<String> ENABLE = Setting.port(
                    "enable", BinaryOutput.class, "The binary-output that lets the driver power the coils")
            .optional();
    static final Setting<Duration> RELEASE_AFTER = Setting.duration(
                    "release-after",
                    Duration.ZERO,
                    Duration.ofDays(1),
                    "How long a motor that stands stays enabled; if omitted, for good")
            .optional();
    static final Setting<Double> SPEED = Setting.quantity("speed", Unit.HERTZ, 0.1, 2000, "The most steps in a second")
            .orElse("200 Hz");
    static final Setting<Duration> RAMP = Setting.duration(
                    "ramp", Duration.ZERO, Duration.ofMinutes(1), "The time from rest to that speed, and back")
            .orElse("200 ms");
    static final Setting<Duration> PULSE = Setting.duration(
                    "pulse",
                    Duration.ofNanos(1000),
                    Duration.ofMillis(10),
                    "The least time for which STEP is high, and DIR is steady before it")
            .orElse("30 us");
    static final Setting<Integer> TRAVEL = Setting.integer("travel", 1, 100_000_000, "The steps from 0 to 100 %");
    static final Setting<String> HOME = Setting.port(
                    "home", BinaryInput.class, "The switch at 0 %, which is sought after each start")
            .optional();
    static final Setting<Boolean> REVERSE =
            Setting.flag("reverse", "Turn the other way").orElse("off");

    @Override
    public Declaration declare(String name) {
        Declaration motor = Declaration.of(
                "A stepper motor on STEP and DIR lines, set by its " + (isPositioned(name) ? "position" : "speed"),
                STEP,
                DIRECTION,
                INVERT,
                ENABLE,
                RELEASE_AFTER,
                SPEED,
                RAMP,
                PULSE);
        return isPositioned(name)
                ? motor.and(
                        TRAVEL,
                        HOME,
                        Outputs.INITIAL_PERCENT,
                        Setting.quantity(
                                        "safe",
                                        Unit.PERCENT,
                                        0,
                                        100,
                                        "Where it goes when no application is in control, though not at shutdown; if omitted, it stays")
                                .optional(),
                        Outputs.HOLD)
                : motor.and(
                        REVERSE,
                        Outputs.INITIAL_PERCENT,
                        Setting.quantity("safe", Unit.PERCENT, 0, 100, "The speed when no application is in control")
                                .orElse("0%"),
                        Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (settings.find(RELEASE_AFTER).isPresent() && settings.find(ENABLE).isEmpty()) {
            throw new SettingException(RELEASE_AFTER, "needs enable");
        }
        if (settings.get(PULSE).toNanos() * settings.get(SPEED) > 0.5e9) {
            throw new SettingException(
                    PULSE, "is more than half the time between two steps; shorten it or lower speed");
        }
        // The offline safe takes the steps of a part that controls no output, and would end in the middle of the move.
        if (isPositioned(name)
                && settings.find(Outputs.SAFE_PERCENT).isPresent()
                && settings.find(ENABLE).isEmpty()) {
            throw new SettingException(Outputs.SAFE_PERCENT, "needs enable, or backplane safe would start a move");
        }
        layout.actuator(Layout.SOLE);
        layout.variable("moving", PortKind.of(BinaryInput.class, ""));
        if (isPositioned(name)) {
            layout.variable("position", PortKind.of(Sensor.class, Unit.PERCENT.symbol()));
            layout.value("zero", PortKind.action());
        } else {
            layout.parameter(REVERSE);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Shaft shaft = new Shaft(context);
        Motion motion = isPositioned(context.driver()) ? new Positioning(context) : new Turning(context);
        motion.set(context.startValue(Layout.SOLE, context.settings().get(Outputs.INITIAL_PERCENT)));
        context.every(Shaft.SLICE, seconds -> shaft.follow(motion, seconds));
        return port -> motion;
    }

    private static boolean isPositioned(String name) {
        return name.equals("stepper");
    }

    /** Turns at a share of the full speed. */
    private static final class Turning extends Motion {
        private final Supplier<Boolean> reverse;

        Turning(DeviceContext context) {
            reverse = context.parameter(REVERSE);
        }

        @Override
        long stepsToGo() {
            return get() == 0 ? 0 : reverse.get() ? -ENDLESS : ENDLESS;
        }

        @Override
        double shareOfSpeed() {
            return get() / 100;
        }
    }
}
