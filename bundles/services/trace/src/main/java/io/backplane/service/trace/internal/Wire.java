package io.backplane.service.trace.internal;

import io.backplane.bus.I2cMessage;
import io.backplane.trace.Transfer;

/** How an I2C message looks on the wire. */
final class Wire {
    private Wire() {}

    /** Returns the address byte with the direction bit, or the two bytes of a 10-bit address (UM10204, 3.1.11). */
    static byte[] address(Transfer.Message message) {
        int direction = message.isRead() ? 1 : 0;
        if ((message.flags() & I2cMessage.TEN_BIT) == 0) {
            return new byte[] {(byte) ((message.address() << 1) | direction)};
        }
        byte first = (byte) (0xF0 | ((message.address() >> 7) & 0x06) | direction);
        // A read names only the upper bits; it goes to the chip that the write before it addressed.
        return message.isRead() ? new byte[] {first} : new byte[] {first, (byte) message.address()};
    }
}
