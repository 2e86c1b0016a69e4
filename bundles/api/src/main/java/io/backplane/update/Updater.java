package io.backplane.update;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Moves the unit from one release to another, as a thread-safe service. One move runs at a time. A failure is an
 * {@link Outcome}, not an exception.
 *
 * <p>A move blocks its caller until probation is over. It returns {@link Outcome.Result#PENDING} earlier if the platform
 * has to restart, or if the caller is interrupted after the package was read. The move then goes on, and
 * {@link #outcome} tells how it ended.
 */
@ProviderType
public interface Updater {
    /** The size of the largest package, in bytes. */
    long SIZE_LIMIT = 128L << 20;

    /**
     * Installs a signed package or, under {@code --dev}, a bare jar.
     *
     * @param content read on the caller's thread, no further than its first fault, and not closed
     * @param progress gets a line for each step, on the caller's thread
     */
    Outcome install(InputStream content, Options options, Consumer<String> progress);

    /**
     * Installs from a file.
     *
     * @throws IOException if it cannot be opened
     */
    default Outcome install(Path file, Options options, Consumer<String> progress) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            return install(content, options, progress);
        }
    }

    /** Goes back to the previous release, or straight to the one in the installation folder. */
    Outcome rollback(boolean toFactory, Consumer<String> progress);

    /** Returns the last committed release. One that is on probation is a pending entry of {@link #history}. */
    Release current();

    /** Returns the last 100 outcomes, oldest first. They survive a restart. */
    List<Outcome> history();

    /** Returns the newest outcome in {@link #history} with this {@link Options#ticket}. */
    Optional<Outcome> outcome(String ticket);
}
