package io.backplane.embed;

import io.backplane.platform.Platform;
import io.backplane.platform.Problem;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.Port;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Collectors;

/**
 * A platform in this process. It is thread-safe, and runs until it is closed or the JVM shuts down.
 *
 * <pre>{@code
 * try (Backplane unit = Backplane.start(installation, home, wiring)) {
 *     double celsius = unit.port("inlet", Sensor.class).read();
 * }
 * }</pre>
 */
public final class Backplane implements AutoCloseable {
    private static final Duration OPENING = Duration.ofSeconds(30);
    private static final long POLL_MILLIS = 10;

    private final OwnFramework framework;
    private final Platform platform;

    private Backplane(OwnFramework framework, Platform platform) {
        this.framework = framework;
        this.platform = platform;
    }

    /**
     * Starts a platform on this machine's hardware. Returns once the wiring is in force and each device has opened or
     * failed, for which it waits up to 30 s. A device that has failed is tried again, and its ports throw meanwhile.
     *
     * @param installation the distribution's folder, of the same version as this class
     * @param home the folder for all state, which is made if it is missing
     * @param wiring the wiring file
     * @throws IOException with the cause, such as a wrong wiring or a home folder in use; nothing is left running
     */
    public static Backplane start(Path installation, Path home, Path wiring) throws IOException {
        return start(installation, home, wiring, false);
    }

    /** Does {@link #start} on simulated buses and chips, which {@link Platform#simulator} then controls. */
    public static Backplane simulate(Path installation, Path home, Path wiring) throws IOException {
        return start(installation, home, wiring, true);
    }

    private static Backplane start(Path installation, Path home, Path wiring, boolean simulate) throws IOException {
        OwnFramework framework = OwnFramework.of(Installation.at(installation), home, wiring, simulate);
        try {
            Platform platform = framework.start();
            awaitDevices(platform);
            return new Backplane(framework, platform);
        } catch (IOException | RuntimeException | Error e) {
            framework.close();
            throw e;
        }
    }

    private static void awaitDevices(Platform platform) throws IOException {
        Status status = platform.status();
        if (!status.inForce()) {
            throw new IOException(
                    status.problems().isEmpty()
                            ? "the wiring cannot be applied; see the log"
                            : status.problems().stream().map(Problem::toString).collect(Collectors.joining("\n")));
        }
        long end = System.nanoTime() + OPENING.toNanos();
        try {
            while (isOpening(platform) && System.nanoTime() - end < 0) {
                Thread.sleep(POLL_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while the devices were opening");
        }
    }

    private static boolean isOpening(Platform platform) {
        return platform.status().devices().stream().anyMatch(device -> device.state() == State.STARTING);
    }

    /**
     * Returns a port's handle, as {@link Platform#port} does. What is written through it stays until a loop or another
     * write replaces it, or the platform is closed; nothing notices if the writer hangs.
     *
     * @throws IllegalArgumentException with a suggestion, if there is none of that type
     * @throws IllegalStateException if this is closed
     */
    public <P extends Port> P port(String name, Class<P> type) {
        return platform().port(name, type);
    }

    /**
     * Returns the rest: status, alarms, timed writes, reloading.
     *
     * @throws IllegalStateException if this is closed
     */
    public Platform platform() {
        if (framework.isClosed()) {
            throw new IllegalStateException("the platform is closed");
        }
        return platform;
    }

    /**
     * Stops the applications, sets the safe values and frees the home folder. It waits up to 60 s for that, even if the
     * thread is interrupted. Closing again does nothing.
     */
    @Override
    public void close() {
        framework.close();
    }
}
