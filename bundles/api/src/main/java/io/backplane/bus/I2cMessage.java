package io.backplane.bus;

import java.util.Objects;

/** One read or write within an I2C transaction. It belongs to the caller, who reuses it; it is not thread-safe. */
public final class I2cMessage {
    /** The chip sends the data. */
    public static final int READ = 0x0001;

    /** The address has 10 bits. */
    public static final int TEN_BIT = 0x0010;

    /**
     * An SMBus block read: the first byte received counts the 1 to 32 data bytes that follow. Before the transfer the
     * length is 1, or 2 with a PEC byte, and the buffer has room for 32 more; the backend adds the count to the length.
     */
    public static final int RECEIVE_LENGTH = 0x0400;

    /** The data continues the previous message, with no START and no address. */
    public static final int NO_START = 0x4000;

    /** Talk to the address even though a kernel driver owns it. */
    public static final int FORCE = 0x1_0000;

    private int address;
    private int flags;
    private byte[] data = {};
    private int offset;
    private int length;

    /** Returns a new message that writes all of {@code data}. */
    public static I2cMessage write(int address, byte... data) {
        return new I2cMessage().set(address, 0, data, 0, data.length);
    }

    /** Returns a new message that fills {@code data}. */
    public static I2cMessage read(int address, byte[] data) {
        return new I2cMessage().set(address, READ, data, 0, data.length);
    }

    /** Points this message at an address and a part of a buffer, which is not copied, and returns it. */
    public I2cMessage set(int address, int flags, byte[] data, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, data.length);
        this.address = address;
        this.flags = flags;
        this.data = data;
        this.offset = offset;
        this.length = length;
        return this;
    }

    /** Returns the address, without the direction bit. */
    public int address() {
        return address;
    }

    /** Returns the flags, joined by bitwise or. */
    public int flags() {
        return flags;
    }

    /** Returns whether a flag is set. */
    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Returns the caller's buffer itself. */
    public byte[] data() {
        return data;
    }

    /** Returns where in the buffer the message starts. */
    public int offset() {
        return offset;
    }

    /** Returns the number of bytes to move. */
    public int length() {
        return length;
    }
}
