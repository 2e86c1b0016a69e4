package io.backplane.port;

import org.osgi.annotation.versioning.ConsumerType;

/** A switch, a button or any other signal that is on or off. */
@ConsumerType
public interface BinaryInput extends Port {
    /** Returns whether the input is active, whichever electrical level that is. */
    boolean isOn();

    /**
     * Reports each change until the subscription is closed or the listener's bundle stops. It survives swaps. A driver
     * is given one listener at most.
     */
    Subscription listen(EdgeListener listener);
}
