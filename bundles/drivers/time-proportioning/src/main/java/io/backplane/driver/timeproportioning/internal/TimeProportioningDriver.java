package io.backplane.driver.timeproportioning.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.Review;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/**
 * Switches a relay on for a share of each period. It drives a binary output and not a line, so that the platform takes
 * the relay to its safe value if this part hangs or dies.
 */
@Component
@Names("time-proportioning")
public final class TimeProportioningDriver implements Driver {
    static final Setting<String> RELAY =
            Setting.port("relay", BinaryOutput.class, "The relay, which needs a safe value");
    static final Setting<Duration> PERIOD = Setting.duration(
                    "period",
                    Duration.ofSeconds(1),
                    Duration.ofHours(24),
                    "The time in which the relay is switched on once")
            .orElse("10 s");
    static final Setting<Duration> MIN_ON = least("min-on", "The shortest pulse, unless the demand falls to 0 %");
    static final Setting<Duration> MIN_OFF = least("min-off", "The shortest pause, also after a start");

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A heater or a valve on a relay, which is on for a share of each period",
                RELAY,
                PERIOD,
                MIN_ON,
                MIN_OFF,
                Outputs.INITIAL_PERCENT,
                Setting.quantity("safe", Unit.PERCENT, 0, 100, "The share when no application is in control")
                        .orElse("0%"),
                Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (settings.get(MIN_ON).plus(settings.get(MIN_OFF)).compareTo(settings.get(PERIOD)) > 0) {
            throw new SettingException(PERIOD, "must be at least min-on and min-off together");
        }
        layout.actuator(Layout.SOLE);
    }

    @Override
    public void review(String name, Settings settings, Review review) {
        requireSafe(review.safeValue(RELAY));
    }

    private static void requireSafe(double safe) {
        if (Double.isNaN(safe)) {
            throw new SettingException(
                    RELAY, "has no safe value, so it would stay on if this part failed; add safe: off to it");
        }
    }

    @Override
    public Device open(DeviceContext context) {
        BinaryOutput relay = context.port(RELAY, BinaryOutput.class);
        requireSafe(context.safeValue(relay));
        // A hundredth of the period, and soon enough for an alarm.
        Duration interval =
                Duration.ofMillis(Math.min(100, context.settings().get(PERIOD).toMillis() / 100));
        Proportioner proportioner = new Proportioner(context, relay, interval);
        context.every(interval, proportioner);
        return port -> proportioner;
    }

    private static Setting<Duration> least(String name, String help) {
        return Setting.duration(name, Duration.ZERO, Duration.ofHours(12), help).orElse("0 s");
    }
}
