package io.backplane.port;

import org.osgi.annotation.versioning.ConsumerType;

/** Bytes that survive a power cut: an EEPROM or a flash chip. A range past the end is refused as {@code INVALID}. */
@ConsumerType
public interface Storage extends Port {
    /** Returns the capacity in bytes. */
    long size();

    /** Reads {@code length} bytes at {@code position} into {@code data}. */
    void read(long position, byte[] data, int offset, int length);

    /** Writes across page ends and returns when the chip has stored all. Flash must be erased first. */
    void write(long position, byte[] data, int offset, int length);

    /** Returns the size of the smallest erasable block, which is 1 where a write needs no erase. */
    int eraseSize();

    /** Sets a range to 0xFF. Both ends must be multiples of {@link #eraseSize()}. */
    void erase(long position, long length);

    /** Refuses as {@code INVALID} a range that is not within {@code size} or not in whole blocks. Drivers call this. */
    static void check(long position, long length, long size, int block) {
        if (position < 0 || length < 0 || position > size - length) {
            throw new HardwareException(
                    HardwareException.Kind.INVALID,
                    length + " bytes at " + position + " are not within the chip's " + size + " bytes");
        }
        if (position % block != 0 || length % block != 0) {
            throw new HardwareException(
                    HardwareException.Kind.INVALID,
                    length + " bytes at " + position + " are not whole blocks of " + block + " bytes");
        }
    }
}
