package io.backplane.bus;

import io.backplane.port.EdgeListener;
import io.backplane.port.Port;
import io.backplane.port.Subscription;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * One GPIO line. It must be configured before any other call. While a device is wired to it, its handle refuses
 * {@link #configure} and {@link #set} as {@code BUSY} unless they come from within a call to a device.
 */
@ConsumerType
public interface GpioLine extends Port {
    /**
     * Takes the line and sets it up. An output starts at {@code high} without passing through the other level; an input
     * ignores it. A handle repeats this, with the latest level, to each new backend, which must not disturb a line that
     * is already so.
     */
    void configure(GpioConfig config, boolean high);

    /** Reads the level on the pin. */
    boolean isHigh();

    /** Drives an output. */
    void set(boolean high);

    /**
     * Reports both edges of an input until the subscription is closed or the listener's bundle stops. It survives
     * swaps. A backend is given one listener at most, which never blocks and may be called from any thread.
     */
    Subscription listen(EdgeListener listener);
}
