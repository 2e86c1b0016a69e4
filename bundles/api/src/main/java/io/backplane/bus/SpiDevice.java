package io.backplane.bus;

import io.backplane.port.Port;
import org.osgi.annotation.versioning.ConsumerType;

/** One chip select of an SPI bus. */
@ConsumerType
public interface SpiDevice extends Port {
    /** Sets how later transfers are clocked. A handle repeats this to each new backend. */
    void configure(SpiConfig config);

    /**
     * Selects the chip, runs the segments in order and deselects it. There is no deadline: the controller drives the
     * clock, so the length bounds the time, and Linux offers no way to cut a transfer short.
     */
    void transfer(SpiSegment[] segments);

    /** Returns the most bytes in one transfer. A longer one is refused as {@code INVALID}, never split. */
    int maxTransferSize();
}
