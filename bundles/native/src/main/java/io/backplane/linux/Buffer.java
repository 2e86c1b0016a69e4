package io.backplane.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.port.HardwareException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;

/** Native memory, addressed by offset in the processor's byte order. Access is bounds-checked and allocates nothing. */
public final class Buffer implements AutoCloseable {
    /** A register's worth of bytes is quicker to copy one by one than to take through the JDK's bulk copy. */
    private static final int FEW = 4;

    private final ByteBuffer bytes;
    private final long address;

    /** Allocates zeroed memory, aligned for any C type. It stays valid while this object is reachable. */
    public Buffer(int size) {
        bytes = ByteBuffer.allocateDirect(Math.max(size, 1)).order(ByteOrder.nativeOrder());
        address = Jna.libc().addressOf(bytes);
    }

    private Buffer(long address, int size) {
        this.bytes = Jna.libc().view(address, size).order(ByteOrder.nativeOrder());
        this.address = address;
    }

    /** Returns a view of memory that C code owns. */
    public static Buffer at(long address, int size) {
        return new Buffer(notNull(address), size);
    }

    /** Reads the UTF-8 string that ends at the first zero byte after an address. */
    public static String stringAt(long address) {
        return Jna.libc().string(notNull(address));
    }

    /** Returns the address of the first byte. */
    public long address() {
        return address;
    }

    /** Returns the number of bytes. */
    public int size() {
        return bytes.capacity();
    }

    public byte getByte(int offset) {
        return bytes.get(offset);
    }

    public void putByte(int offset, int value) {
        bytes.put(offset, (byte) value);
    }

    public short getShort(int offset) {
        return bytes.getShort(offset);
    }

    public void putShort(int offset, int value) {
        bytes.putShort(offset, (short) value);
    }

    public int getInt(int offset) {
        return bytes.getInt(offset);
    }

    public void putInt(int offset, int value) {
        bytes.putInt(offset, value);
    }

    public long getLong(int offset) {
        return bytes.getLong(offset);
    }

    public void putLong(int offset, long value) {
        bytes.putLong(offset, value);
    }

    /** Reads a pointer or an {@code unsigned long}. */
    public long getWord(int offset) {
        return Abi.HOST == Abi.LP64 ? getLong(offset) : Integer.toUnsignedLong(getInt(offset));
    }

    /** Writes a pointer or a C {@code long}. */
    public void putWord(int offset, long value) {
        if (Abi.HOST == Abi.LP64) {
            putLong(offset, value);
        } else {
            putInt(offset, (int) value);
        }
    }

    /** Copies bytes out. */
    public void get(int offset, byte[] data, int from, int length) {
        if (length < 1 || length > FEW) {
            bytes.get(offset, data, from, length);
            return;
        }
        for (int i = 0; i < length; i++) {
            data[from + i] = bytes.get(offset + i);
        }
    }

    /** Copies bytes in. */
    public void put(int offset, byte[] data, int from, int length) {
        if (length < 1 || length > FEW) {
            bytes.put(offset, data, from, length);
            return;
        }
        for (int i = 0; i < length; i++) {
            bytes.put(offset + i, data[from + i]);
        }
    }

    /** Reads a {@code char} array of {@code size} bytes, up to its first zero. */
    public String getString(int offset, int size) {
        int length = 0;
        while (length < size && getByte(offset + length) != 0) {
            length++;
        }
        byte[] text = new byte[length];
        get(offset, text, 0, length);
        return new String(text, UTF_8);
    }

    /** Sets a range to zero. */
    public void clear(int offset, int length) {
        for (int i = 0; i < length; i++) {
            putByte(offset + i, 0);
        }
    }

    /** Marks the point until which C code may use the memory. The collector frees it, so nothing can dangle. */
    @Override
    @SuppressWarnings("ReachabilityFenceUsage") // The caller's try-with-resources is the finally block.
    public void close() {
        Reference.reachabilityFence(bytes);
    }

    /** Returns the address, having checked that the kernel may touch {@code length} bytes there. */
    long span(int length) {
        Objects.checkFromIndexSize(0, length, size());
        return address;
    }

    static long unsigned(long address) {
        return Abi.HOST == Abi.LP64 ? address : Integer.toUnsignedLong((int) address);
    }

    static long notNull(long address) {
        if (address == 0) {
            throw new HardwareException(HardwareException.Kind.INVALID, "a C pointer is null");
        }
        return address;
    }
}
