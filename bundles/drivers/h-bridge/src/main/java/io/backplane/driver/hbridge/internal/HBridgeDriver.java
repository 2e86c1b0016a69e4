package io.backplane.driver.hbridge.internal;

import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.Review;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.PortKind;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;

/**
 * A DC motor that turns both ways. The power goes through actuators and not through PWM channels, so that the platform
 * stops the motor if this part hangs or dies.
 */
@Component
@Names("h-bridge")
public final class HBridgeDriver implements Driver {
    static final Setting<String> POWER = Setting.port(
            "power", Actuator.class, "The pwm-output on the PWM or enable pin, or on the forward input; with safe: 0%");
    static final Setting<String> REVERSE_POWER = Setting.port(
                    "reverse-power", Actuator.class, "Likewise on the other input of a bridge that has only two")
            .optional();
    static final Setting<String> IN1 = Setting.port(
                    "in1", GpioLine.class, "The direction line that is high for forward")
            .optional();
    static final Setting<String> IN2 = Setting.port(
                    "in2", GpioLine.class, "The direction line that is high for reverse, if there is one")
            .optional();
    static final Setting<Boolean> BRAKE = Setting.flag(
                    "brake", "Have in1 and in2 high at rest, not low, which brakes a TB6612")
            .orElse("off");
    static final Setting<Boolean> REVERSE =
            Setting.flag("reverse", "Turn the other way").orElse("off");
    static final Setting<Duration> PAUSE = Setting.duration(
                    "pause",
                    Duration.ofMillis(20),
                    Duration.ofMinutes(10),
                    "How long the power is off before the direction changes, and after a start")
            .orElse("500 ms");
    static final Setting<Double> RAMP_UP = Setting.quantity(
                    "ramp-up", "%/s", 0.01, 5000, "How fast the power may rise; if omitted, at once")
            .optional();
    static final Setting<String> FORWARD_LIMIT = Setting.port(
                    "forward-limit", BinaryInput.class, "The switch that stops it going forward")
            .optional();
    static final Setting<String> REVERSE_LIMIT = Setting.port(
                    "reverse-limit", BinaryInput.class, "The switch that stops it going in reverse")
            .optional();

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A DC motor on an H-bridge, such as the L298N, TB6612, DRV8833 or DRV8871",
                POWER,
                REVERSE_POWER,
                IN1,
                IN2,
                BRAKE,
                REVERSE,
                PAUSE,
                RAMP_UP,
                FORWARD_LIMIT,
                REVERSE_LIMIT,
                Outputs.INITIAL_PERCENT,
                Setting.quantity("safe", Unit.PERCENT, 0, 100, "The power when no application is in control")
                        .orElse("0%"),
                Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        boolean hasIn1 = settings.find(IN1).isPresent();
        boolean hasIn2 = settings.find(IN2).isPresent();
        if (settings.find(REVERSE_POWER).isPresent() ? hasIn1 || hasIn2 : !hasIn1) {
            throw new SettingException(POWER, "goes with in1, with in1 and in2, or with reverse-power alone");
        }
        if (settings.get(BRAKE) && !hasIn2) {
            throw new SettingException(BRAKE, "needs in1 and in2");
        }
        layout.actuator(Layout.SOLE);
        layout.parameter(REVERSE);
        if (limit(settings).isPresent()) {
            layout.variable(Motor.AT_LIMIT, PortKind.of(BinaryInput.class, ""));
        }
    }

    @Override
    public void review(String name, Settings settings, Review review) {
        Motor.requireStopping(POWER, review.safeValue(POWER));
        if (settings.find(REVERSE_POWER).isPresent()) {
            Motor.requireStopping(REVERSE_POWER, review.safeValue(REVERSE_POWER));
        }
        if (settings.find(IN2).isEmpty()) {
            limit(settings)
                    .ifPresent(limit -> review.warn(new SettingException(
                            limit,
                            "without in1 and in2, it cannot stop the motor while a hand claim or an alarm holds "
                                    + settings.get(POWER) + " on; have the switch cut the motor's current too")));
        }
    }

    private static Optional<Setting<String>> limit(Settings settings) {
        return Stream.of(FORWARD_LIMIT, REVERSE_LIMIT)
                .filter(limit -> settings.find(limit).isPresent())
                .findFirst();
    }

    @Override
    public Device open(DeviceContext context) {
        Motor motor = new Motor(context);
        context.every(Duration.ofMillis(20), motor);
        context.whenLate(Duration.ofMillis(100), motor::halt);
        return port -> motor;
    }
}
