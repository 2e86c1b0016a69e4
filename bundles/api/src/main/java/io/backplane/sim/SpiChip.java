package io.backplane.sim;

import org.osgi.annotation.versioning.ConsumerType;

/** A chip as the SPI wires see it, byte by byte. */
@ConsumerType
public interface SpiChip extends Chip {
    /** Hears its chip select go active. */
    void select();

    /** Takes an unsigned byte, and returns the one that it shifts out meanwhile. */
    int exchange(int value);

    /** Hears its chip select go inactive. */
    default void deselect() {}
}
