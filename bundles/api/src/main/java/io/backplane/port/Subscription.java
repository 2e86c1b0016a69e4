package io.backplane.port;

import org.osgi.annotation.versioning.ConsumerType;

/** A listener's registration. One that a handle returns may be closed from any thread. */
@ConsumerType
@FunctionalInterface
public interface Subscription extends AutoCloseable {
    /** Stops the events; one that is already on its way may still arrive. Closing twice is harmless. */
    @Override
    void close();
}
