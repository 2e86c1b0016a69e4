package io.backplane.port;

import org.osgi.annotation.versioning.ConsumerType;

/** An output between 0 and 100 %: a fan, a valve, a servo. */
@ConsumerType
public interface Actuator extends Port {
    /** Sets the output. A handle refuses anything outside 0 to 100 as {@code INVALID}. */
    void set(double percent);

    /** Reads back the percentage in force, which the hardware may have rounded. */
    double get();
}
