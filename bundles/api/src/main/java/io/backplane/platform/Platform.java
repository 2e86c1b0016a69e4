package io.backplane.platform;

import io.backplane.driver.Finding;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.setting.Declaration;
import io.backplane.sim.Simulator;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;

/** The running unit, as a thread-safe service. A name may be any of a port's names, in any letter case. */
@ProviderType
public interface Platform {
    /** The framework property with the home folder. */
    String HOME = "backplane.home";

    /** The framework property with the wiring file. Without it there is only the board profile. */
    String WIRING = "backplane.wiring";

    /** The framework property that is {@code true} under {@code --simulate}. */
    String SIMULATE = "backplane.simulate";

    /** The framework property that is {@code true} under {@code --dev}. */
    String DEV = "backplane.dev";

    /** The framework property that is {@code true} when the framework runs for one command and applies no wiring. */
    String OFFLINE = "backplane.offline";

    /** The framework property with the folder that holds {@code sys}, {@code proc} and {@code dev}, if not the root. */
    String ROOT = "backplane.root";

    /**
     * The result of checking a wiring.
     *
     * @param board the profile that it was checked against
     * @param problems all that keeps it from running
     * @param warnings what was assumed
     */
    record Verdict(Optional<String> board, List<Problem> problems, List<Problem> warnings) {}

    /** Returns the state of the unit, without waiting for any device. */
    Status status();

    /** Returns every port, in the order of the wiring. */
    List<PortStatus> ports();

    /**
     * Looks a port up.
     *
     * @throws IllegalArgumentException with a suggestion, if there is none
     */
    PortInfo describe(String name);

    /**
     * Returns a port's handle, which ends with the calling bundle. Unlike getting its service, this does not count as
     * being in control of an output, and a write through it is a plain one.
     *
     * @throws IllegalArgumentException with a suggestion, if there is none of that type
     */
    <P extends Port> P port(String name, Class<P> type);

    /**
     * Returns a reading of each port, in the order given. Ports on different buses are read at once, and a value that
     * anyone has read lately is reused. Reading an idle device opens it.
     *
     * @param maxAge how old a reading may be; with zero, each port is read anew
     * @param patience how long a device is waited for, from when it was asked
     * @throws InterruptedException if the wait is interrupted
     */
    List<Reading> read(List<PortInfo> ports, Duration maxAge, Duration patience) throws InterruptedException;

    /**
     * Writes a port. Without a time this is a plain write; with one it is a claim at the level of a hand.
     *
     * @param value as {@link PortKind#accept} takes it
     * @param time how long an output is held, from 100 ms to a year
     * @param owner where the command came from, for {@link #claims}
     * @throws IllegalArgumentException if there is no such port, or it takes no such value or no time
     * @throws HardwareException if the device fails, or as {@code BUSY} if a plain write meets a higher claim
     */
    void write(String name, Object value, Optional<Duration> time, String owner);

    /**
     * Ends the hand claims on an output, or gives a parameter the wiring's value again.
     *
     * @return whether there was anything to end
     * @throws IllegalArgumentException if it is neither, or the wiring's value does not go with other parameters
     */
    boolean release(String name);

    /** Does {@link #release(String)}, with {@code owner} in {@link #interventions} in place of the calling bundle. */
    boolean release(String name, String owner);

    /** Returns the last 500 changes that were made through this interface, oldest first. They outlast a restart. */
    List<Intervention> interventions();

    /**
     * Returns the claims on an output or a parameter, highest first.
     *
     * @throws IllegalArgumentException if it is neither
     */
    List<Claim> claims(String name);

    /** Returns every alarm of the wiring, and then those that parts have spoken of, whatever their state. */
    List<Alarm> alarms();

    /** Returns the last 200 changes of alarms, oldest first. They outlast a restart. */
    List<Alarm> alarmHistory();

    /**
     * Ends a latched alarm whose cause has gone.
     *
     * @param owner where the command came from, for the history
     * @return false if it was clear already
     * @throws IllegalArgumentException if there is no such alarm
     * @throws IllegalStateException if its cause is still there; it then needs acknowledging again, if it latches
     */
    boolean acknowledge(String alarm, String owner);

    /** Returns the declaration of every driver, by name. Keeping one pins its bundle's classes. */
    Map<String, Declaration> drivers();

    /** Returns the declaration of every application, by name. Keeping one pins its bundle's classes. */
    Map<String, Declaration> applications();

    /** Returns the simulator in service, if the unit is simulated. Do not keep it: it can be swapped. */
    Optional<Simulator> simulator();

    /**
     * Checks a wiring without touching hardware.
     *
     * @param file where it came from, for messages and relative paths
     * @param content the file's bytes, of which at most 1 MiB and one more are read
     */
    Verdict check(Path file, InputStream content);

    /**
     * Applies the edited wiring file, and returns its {@link Change#effects}.
     *
     * @throws ChangeException if there is none, it is wrong, it would break a device that works, or another change is
     *     under way; then nothing has changed
     */
    List<String> reload() throws ChangeException;

    /**
     * Installs bundles beside those that run, resolves them and checks the wiring against them. Nothing moves yet.
     *
     * @param jars each replaces the bundle with its symbolic name, if there is one; its location is its file's URI
     *     with a fragment that makes it unique
     * @param remove the symbolic names of bundles to remove
     * @param wiring the file that replaces the wiring, and that {@link #reload} reads from then on; its relative
     *     paths start where those of the unit's own wiring do
     * @throws ChangeException if it cannot work, needs a restart, or another change is under way
     */
    Change prepare(List<Path> jars, Set<String> remove, Optional<Path> wiring) throws ChangeException;

    /**
     * Sets every output that has a safe value to it, and returns what happened by port. Offline, this opens those
     * outputs from the wiring, straight at their safe values.
     *
     * @throws ChangeException if, offline, the wiring is wrong
     */
    Map<String, Finding> makeSafe() throws ChangeException;

    /** Returns, for {@code board} and then for each bus backend of the wiring, what its driver finds. Works offline. */
    Map<String, List<Finding>> examine();

    /**
     * Returns the text of a wiring with what each backend {@linkplain io.backplane.driver.Driver#discover finds}. Works
     * offline.
     *
     * @param probe whether to read a byte from each I2C address
     * @throws ChangeException for a probe while a wiring is in force, whose transfers it would disturb
     */
    String discover(boolean probe) throws ChangeException;
}
