package io.backplane.driver;

import io.backplane.port.Port;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What the platform gives a device. It stays valid until the device is closed. Use it where the platform calls the
 * device, not from threads of your own; the handles that it returns are thread-safe.
 */
@ProviderType
public interface DeviceContext {
    /** Returns the device's name in the wiring. */
    String name();

    /** Returns which of the driver's names the wiring used. */
    String driver();

    /** Returns the device's settings. */
    Settings settings();

    /** Returns the handle that a port setting names, or nothing if it was left out or is of another type. */
    <P extends Port> Optional<P> findPort(Setting<String> setting, Class<P> type);

    /**
     * Returns the handle that a required port setting names.
     *
     * @throws SettingException if it names none of that type
     */
    default <P extends Port> P port(Setting<String> setting, Class<P> type) {
        return findPort(setting, type)
                .orElseThrow(() -> new SettingException(setting, "must name a " + type.getSimpleName()));
    }

    /**
     * Returns the percentage at which {@code open} must leave an actuator: the one last set, so that a swap moves
     * nothing and a chip that lost power is restored, or {@code initial} if the device is new.
     *
     * @throws IllegalArgumentException if no such output was laid out
     */
    double startValue(String port, double initial);

    /** Returns the state in which {@code open} must leave a binary output, by the same rule. */
    default boolean startValue(String port, boolean initial) {
        return startValue(port, initial ? 1 : 0) != 0;
    }

    /**
     * Returns numbers that are 0 at first and are kept when the device is reopened or swapped, though not over a
     * restart. They are for state that cannot be read back from the hardware. The next version of the driver reads
     * them, so add new ones at the end: another {@code count} cuts them or pads them with 0.
     */
    long[] kept(int count);

    /** Returns the clock to measure and wait with. */
    Timebase time();
}
