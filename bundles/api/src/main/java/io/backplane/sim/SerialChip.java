package io.backplane.sim;

import java.nio.ByteBuffer;
import org.osgi.annotation.versioning.ConsumerType;

/** A chip at the far end of a serial port. Bytes take no time on the wire. */
@ConsumerType
public interface SerialChip extends Chip {
    /**
     * Lets the chip work. It is called after each write, and again and again while its driver waits to read, so a chip
     * that speaks unasked goes by {@link ChipContext#nanoTime}.
     *
     * @param heard what the driver has sent; bytes that the chip does not take are offered again
     * @param said takes what the chip sends, and has room for at least 1,024 bytes
     */
    void converse(ByteBuffer heard, ByteBuffer said);
}
