package io.backplane.port;

import java.time.Instant;
import org.osgi.annotation.versioning.ConsumerType;

/** A battery-backed clock that keeps UTC. */
@ConsumerType
public interface RealTimeClock extends Port {
    /** Returns the time, or fails with {@code BAD_DATA} if the clock has stopped since it was last set. */
    Instant read();

    /** Sets the time and starts the clock. */
    void set(Instant time);
}
