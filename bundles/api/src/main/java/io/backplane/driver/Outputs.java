package io.backplane.driver;

import io.backplane.port.Unit;
import io.backplane.setting.Setting;
import java.time.Duration;

/**
 * The settings that every output has. The driver declares them and applies {@code initial} through
 * {@link DeviceContext#startValue}; the platform applies {@code safe} and {@code hold}.
 */
public final class Outputs {
    private static final String INITIAL = "The value when the device is first opened";
    private static final String SAFE =
            "The value at shutdown and when no application is in control; if omitted, it stays as it is";

    /** The first value of an actuator. */
    public static final Setting<Double> INITIAL_PERCENT =
            Setting.quantity("initial", Unit.PERCENT, 0, 100, INITIAL).orElse("0%");

    /** The safe value of an actuator. */
    public static final Setting<Double> SAFE_PERCENT =
            Setting.quantity("safe", Unit.PERCENT, 0, 100, SAFE).optional();

    /** The first value of a binary output. */
    public static final Setting<Boolean> INITIAL_STATE =
            Setting.flag("initial", INITIAL).orElse("off");

    /** The safe value of a binary output. */
    public static final Setting<Boolean> SAFE_STATE = Setting.flag("safe", SAFE).optional();

    /** How long an unattended output keeps its value. */
    public static final Setting<Duration> HOLD = Setting.duration(
                    "hold",
                    Duration.ZERO,
                    Duration.ofDays(1),
                    "How long the value is kept after the last application has gone")
            .orElse("5 s");

    private Outputs() {}
}
