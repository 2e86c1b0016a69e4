package io.backplane.trace;

import java.time.Duration;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Transfers waiting for one reader. No bus waits for the reader: when it falls behind, the oldest are dropped. Any
 * thread may close it.
 */
@ProviderType
public interface Capture extends AutoCloseable {
    /**
     * Returns the next transfer, or nothing if none comes within {@code timeout}.
     *
     * @throws IllegalStateException if the capture is closed, as it is when the tracer stops
     */
    Optional<Transfer> next(Duration timeout) throws InterruptedException;

    /** Returns how many transfers were dropped just before the one that {@link #next} last returned. */
    long lost();

    /** Stops collecting, and ends a {@link #next} that waits. */
    @Override
    void close();
}
