package io.backplane.sim;

import org.osgi.annotation.versioning.ConsumerType;

/** A chip as the I2C wires see it, byte by byte. */
@ConsumerType
public interface I2cChip extends Chip {
    /**
     * Hears a START or a repeated START with one of its addresses, and returns whether it acknowledges.
     *
     * @param index which of its addresses, counting from 0
     */
    boolean start(int index, boolean read);

    /** Takes an unsigned byte, and returns whether it acknowledges. */
    boolean write(int value);

    /** Gives a byte. */
    int read();

    /** Hears the STOP that ends a transaction in which it was addressed. */
    default void stop() {}

    /** Returns, for a multiplexer, whether the bus that it offers as {@code port} is connected now. */
    default boolean connects(String port) {
        return false;
    }
}
