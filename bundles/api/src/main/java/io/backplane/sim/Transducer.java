package io.backplane.sim;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A simulated part with no bus, such as a switch, a fan or a thermistor. Its device offers one port and is wired to
 * one, its link. Values are those of {@link ChipContext#sense} and {@link ChipContext#drive}.
 */
@ConsumerType
public interface Transducer extends Chip {
    /** Returns the value at its own port for a value at the link. */
    double fromLink(double value);

    /**
     * Returns what it puts on the link for a value at its own port, or NaN for nothing, as an output does.
     *
     * @param value NaN while nothing acts on the part
     */
    default double toLink(double value) {
        return Double.NaN;
    }

    /** Returns whether what it puts on its line is the frequency of a square wave, in hertz, instead of a level. */
    default boolean pulses() {
        return false;
    }
}
