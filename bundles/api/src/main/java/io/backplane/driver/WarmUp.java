package io.backplane.driver;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Setting;
import java.time.Duration;

/**
 * The time after power-on in which a sensor answers, but with values that mean nothing. Such a sensor does not say when
 * it got power, so the time counts from the device's first opening, and swaps do not restart it. It is not thread-safe,
 * which a device does not need.
 */
public final class WarmUp {
    /** How long it takes. Declare it with the datasheet's figure as the default. */
    public static final Setting<Duration> TIME = Setting.duration(
            "warm-up",
            Duration.ZERO,
            Duration.ofHours(1),
            "How long readings are errors after the start, and after the sensor has been silent");

    /** A variable holds 53 bits of the time exactly. */
    private static final int DROPPED_BITS = 11;

    private final Timebase time;
    private final long nanos;
    private final Variable since;

    /** Starts or continues the warm-up of a device that declared {@link #TIME}. It keeps the variable {@code warming}. */
    public WarmUp(DeviceContext context) {
        time = context.time();
        nanos = context.settings().get(TIME).toNanos();
        since = context.kept("warming", (double) (time.nanoTime() >> DROPPED_BITS));
    }

    /**
     * Returns a measurement that fails as {@code BAD_DATA} until the time is over. It runs meanwhile too, so that a
     * fault shows at once. A {@code TIMEOUT} starts the time again, since the sensor may have lost power.
     */
    public Runnable guard(Runnable measurement) {
        return () -> {
            try {
                measurement.run();
            } catch (HardwareException e) {
                if (e.kind() == Kind.TIMEOUT) {
                    since.set((double) (time.nanoTime() >> DROPPED_BITS));
                }
                throw e;
            }
            long left = nanos - (time.nanoTime() - ((long) since.get() << DROPPED_BITS));
            if (left > 0) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the sensor is warming up for " + (long) Math.ceil(left / 1e9) + " s more");
            }
        };
    }
}
