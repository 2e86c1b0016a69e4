package io.backplane.port;

import org.osgi.annotation.versioning.ConsumerType;

/** A relay, a lamp or any other output that is on or off. */
@ConsumerType
public interface BinaryOutput extends Port {
    /** Switches the output, whichever electrical level that takes. */
    void set(boolean on);

    /** Reads the output back from the hardware. */
    boolean isOn();

    /** Switches to the other state. On a handle this is atomic. */
    default void toggle() {
        set(!isOn());
    }
}
