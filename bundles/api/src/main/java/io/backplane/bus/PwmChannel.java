package io.backplane.bus;

import io.backplane.port.Port;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * One channel of a pulse-width modulator. While a device is wired to it, its handle refuses {@link #set} and
 * {@link #disable} as {@code BUSY} unless they come from within a call to a device.
 */
@ConsumerType
public interface PwmChannel extends Port {
    /** The level during the duty part of each period: high if normal, low if inverted. */
    enum Polarity {
        NORMAL,
        INVERTED
    }

    /** What a channel is putting out, as the hardware reports it. */
    record State(boolean enabled, long periodNanos, long dutyNanos, Polarity polarity) {}

    /**
     * Starts or changes the waveform, in an order that the hardware accepts. A handle repeats the latest call to each
     * new backend, which must not disturb a channel that is already so. A period that differs from that of a running
     * channel with which it is shared is refused as {@code INVALID}, and so is a duty that does not fit the period.
     */
    void set(long periodNanos, long dutyNanos, Polarity polarity);

    /** Stops the waveform. The level that the pin then takes depends on the hardware. */
    void disable();

    /** Reads the waveform back. */
    State state();
}
