package io.backplane.driver;

import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What the platform gives a part: a device or a control loop. It stays valid until the part is closed, which also ends
 * the handles that it returned. Use it where the platform calls the part, not from threads of your own; the handles are
 * thread-safe.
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
     * Returns the handles that a list of ports names, in the order written; none if it was left out.
     *
     * @throws SettingException if one is of another type
     */
    <P extends Port> List<P> ports(Setting<List<String>> setting, Class<P> type);

    /** Returns what {@link Layout#kinds} did. */
    List<PortKind> kinds(Setting<?> setting);

    /**
     * Returns the value that the claims on an output come to, with off and on as 0 and 1, or NaN if there are none. A loop
     * is outbid or overridden when this differs from its demand. Does no I/O and allocates nothing.
     *
     * @throws IllegalArgumentException unless it is an output that this context returned
     */
    double inForce(Port output);

    /** Returns an output's safe value, likewise, or NaN if it has none. */
    double safeValue(Port output);

    /** Returns the present value of a setting that was laid out with {@link Layout#parameter}. Asking allocates nothing. */
    <T> Supplier<T> parameter(Setting<T> setting);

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

    /**
     * Returns a variable that passes to the part's successor when it is reopened or swapped, though not over a restart.
     *
     * @param name up to 64 lower-case letters, digits and hyphens; a part has at most 1,024 variables
     * @param initial its value if there is none yet
     */
    Variable kept(String name, double initial);

    /**
     * Returns a {@link #kept(String, double) kept} variable that also survives a restart. A crash or a power cut loses
     * what changed within the wiring's {@code save-every}.
     */
    Variable lasting(String name, double initial);

    /**
     * Gives the part that is being opened its step. The first is taken at once, and the part is up when that returns.
     * Its writes to outputs are claims at the level of a loop. Steps that were missed are skipped.
     *
     * @param interval from 1 ms to a day
     * @throws IllegalStateException if the part has a step, or is open already
     */
    void every(Duration interval, Step step);

    /**
     * Has an action run beside each step that takes longer than {@code patience}, once and on another thread. It is for
     * driving the outputs while a sensor keeps the step waiting. A step may then take that much longer.
     *
     * @throws IllegalStateException if the part is open already
     */
    void whenLate(Duration patience, Runnable action);

    /**
     * Gives the device that is being opened a check that its chip still holds its outputs and its set-up, which a
     * brown-out takes away unannounced. The platform runs it like any other call, each second unless the wiring says
     * otherwise. If it throws, the failure is counted and logged, and the device is reopened, which restores its
     * outputs. It should be a read or two, and must move no output that is as it should be.
     *
     * @throws IllegalStateException if the device has a check, or is open already
     */
    void verify(Runnable check);

    /** Says why the part runs but cannot do its job, or with null that it can again. {@code status} shows the cause. */
    void setDegraded(@Nullable String cause);

    /**
     * Raises the alarm {@code PART.name}, or with null ends it. It is listed and logged with those of the wiring, and sets
     * no output. It also ends if the part's successor has not raised it by the end of its first step. Repeating a call
     * allocates nothing.
     *
     * @param name as for a variable; a part has at most 256 alarms
     */
    void setAlarm(String name, @Nullable String cause);

    /** Returns the clock to measure and wait with. */
    Timebase time();
}
