package io.backplane.driver;

import io.backplane.port.Port;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An open device. The platform makes one call at a time into it and its ports, though not always from the same thread,
 * and none after {@link #close}.
 *
 * <p>Three things can run beside such a call: a {@code SerialPort.read}, a listener that the device itself subscribed,
 * and a call that hung, which the platform interrupts and leaves behind.
 */
@ConsumerType
@FunctionalInterface
public interface Device {
    /** Returns one of the ports that the driver laid out. Called when the port is first used, so it may do I/O. */
    Port port(String name);

    /**
     * Says that nobody uses a port any more, so that a line or a node can go back to the system. It is not called for
     * a swap. The port may be asked for again.
     */
    default void release(String name) {}

    /** Ends this device's threads and subscriptions. It leaves outputs as they are: a successor may adopt them. */
    default void close() {}
}
