package io.backplane.platform;

import io.backplane.driver.Finding;
import io.backplane.port.Port;
import io.backplane.setting.Declaration;
import io.backplane.sim.Simulator;
import java.io.InputStream;
import java.nio.file.Path;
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
     * Returns a port's handle. Unlike getting its service, this does not count as being in control of an output.
     *
     * @throws IllegalArgumentException with a suggestion, if there is none of that type
     */
    <P extends Port> P port(String name, Class<P> type);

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
}
