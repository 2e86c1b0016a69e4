package io.backplane.bus;

import io.backplane.port.Port;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A timer that resets the board unless it is fed. The platform feeds each one that the wiring names while all is well.
 * Its driver leaves it running on {@code close}, and disarms it on {@code release} where the hardware allows.
 */
@ConsumerType
public interface Watchdog extends Port {
    /** Restarts the timer. */
    void feed();
}
