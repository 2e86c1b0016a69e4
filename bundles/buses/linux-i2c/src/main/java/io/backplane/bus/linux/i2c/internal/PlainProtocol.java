package io.backplane.bus.linux.i2c.internal;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.bus.linux.i2c.internal.I2cDev.Capability;
import io.backplane.linux.Abi;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;

/** A transaction as one {@code I2C_RDWR} call. */
final class PlainProtocol implements Protocol {
    /** These have the kernel's values. */
    private static final int KERNEL_FLAGS =
            I2cMessage.READ | I2cMessage.TEN_BIT | I2cMessage.RECEIVE_LENGTH | I2cMessage.NO_START;

    private static final int MESSAGE_SIZE = I2cDev.messageSize(Abi.HOST);
    private static final int COUNT = I2cDev.countOffset(Abi.HOST);
    private static final int FIRST_MESSAGE = 16;

    private final Adapter adapter;
    private final Buffer request = new Buffer(FIRST_MESSAGE + I2cBus.MAX_MESSAGES * MESSAGE_SIZE);
    /** What each field of the request holds, by half its offset. The kernel works on a copy and never changes them. */
    private final long[] fields = new long[request.size() / 2];

    private Buffer data = new Buffer(256);

    PlainProtocol(Adapter adapter) {
        this.adapter = adapter;
        request.putWord(0, request.address() + FIRST_MESSAGE);
    }

    @Override
    public int transfer(I2cMessage[] messages) {
        reserve(messages);
        int count = 0;
        int at = 0;
        int entryStart = 0;
        for (int i = 0; i < messages.length; i++) {
            I2cMessage message = messages[i];
            int entry = FIRST_MESSAGE + count * MESSAGE_SIZE;
            if (message.has(I2cMessage.RECEIVE_LENGTH)) {
                adapter.require(Capability.SMBUS_READ_BLOCK_DATA, "an SMBus block read");
                data.putByte(at, message.length());
            } else if (!message.has(I2cMessage.READ)) {
                data.put(at, message.data(), message.offset(), message.length());
            }
            if (i > 0 && message.has(I2cMessage.NO_START) && joins(messages[i - 1], message, at - entryStart)) {
                putShort(entry - MESSAGE_SIZE + I2cDev.MSG_LENGTH, at - entryStart + message.length());
            } else {
                describe(entry, message, at);
                entryStart = at;
                count++;
            }
            at += room(message);
        }
        if (changes(COUNT, count)) {
            request.putInt(COUNT, count);
        }
        int done = adapter.ioctl(I2cDev.I2C_RDWR, request);
        if (done != count) {
            return done < 0 ? done : -Errno.EIO;
        }
        return collect(messages);
    }

    /** Few adapters can omit a START, but one longer message looks the same on the wire. */
    private static boolean joins(I2cMessage previous, I2cMessage message, int lengthSoFar) {
        return previous.has(I2cMessage.READ) == message.has(I2cMessage.READ)
                && !previous.has(I2cMessage.RECEIVE_LENGTH)
                && !message.has(I2cMessage.RECEIVE_LENGTH)
                && lengthSoFar + message.length() <= I2cBus.MAX_LENGTH;
    }

    private void describe(int entry, I2cMessage message, int at) {
        if (message.has(I2cMessage.NO_START)) {
            adapter.require(Capability.NOSTART, "this message without a START");
        }
        putShort(entry, message.address());
        putShort(entry + I2cDev.MSG_FLAGS, message.flags() & KERNEL_FLAGS);
        putShort(entry + I2cDev.MSG_LENGTH, room(message));
        if (changes(entry + I2cDev.MSG_BUFFER, data.address() + at)) {
            request.putWord(entry + I2cDev.MSG_BUFFER, data.address() + at);
        }
    }

    private void putShort(int offset, int value) {
        if (changes(offset, value)) {
            request.putShort(offset, value);
        }
    }

    /** Notes a field's value. Writing native memory takes the JDK many calls, and most fields stay as they were. */
    private boolean changes(int offset, long value) {
        long before = fields[offset / 2];
        fields[offset / 2] = value;
        return before != value;
    }

    private int collect(I2cMessage[] messages) {
        int at = 0;
        for (I2cMessage message : messages) {
            int room = room(message);
            if (message.has(I2cMessage.RECEIVE_LENGTH)) {
                int count = data.getByte(at);
                if (count < 1 || count > I2cDev.I2C_SMBUS_BLOCK_MAX) {
                    return -Errno.EPROTO;
                }
                message.set(
                        message.address(), message.flags(), message.data(), message.offset(), message.length() + count);
            }
            if (message.has(I2cMessage.READ)) {
                data.get(at, message.data(), message.offset(), message.length());
            }
            at += room;
        }
        return 0;
    }

    private void reserve(I2cMessage[] messages) {
        int total = 0;
        for (I2cMessage message : messages) {
            total += room(message);
        }
        if (total > data.size()) {
            data = new Buffer(Math.max(total, 2 * data.size()));
        }
    }

    private static int room(I2cMessage message) {
        return message.length() + (message.has(I2cMessage.RECEIVE_LENGTH) ? I2cDev.I2C_SMBUS_BLOCK_MAX : 0);
    }
}
