package io.backplane.bus.linux.i2c.internal;

import static io.backplane.bus.linux.i2c.internal.I2cDev.I2C_SMBUS_BLOCK_DATA;
import static io.backplane.bus.linux.i2c.internal.I2cDev.I2C_SMBUS_BLOCK_MAX;
import static io.backplane.bus.linux.i2c.internal.I2cDev.I2C_SMBUS_BYTE;
import static io.backplane.bus.linux.i2c.internal.I2cDev.I2C_SMBUS_BYTE_DATA;
import static io.backplane.bus.linux.i2c.internal.I2cDev.I2C_SMBUS_I2C_BLOCK_DATA;
import static io.backplane.bus.linux.i2c.internal.I2cDev.I2C_SMBUS_PROC_CALL;
import static io.backplane.bus.linux.i2c.internal.I2cDev.I2C_SMBUS_QUICK;
import static io.backplane.bus.linux.i2c.internal.I2cDev.I2C_SMBUS_WORD_DATA;

import io.backplane.bus.I2cMessage;
import io.backplane.bus.linux.i2c.internal.I2cDev.Capability;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;

/** A transaction on an SMBus-only adapter, as the SMBus operation that puts the same bytes on the wire. */
final class SmbusProtocol implements Protocol {
    private static final String PURPOSE = "this transfer on an SMBus-only adapter";

    /** Where {@code union i2c_smbus_data} follows the request. */
    private static final int DATA = 16;

    private final Adapter adapter;
    private final Buffer request = new Buffer(DATA + I2C_SMBUS_BLOCK_MAX + 2);

    SmbusProtocol(Adapter adapter) {
        this.adapter = adapter;
        request.putWord(I2cDev.SMBUS_DATA, request.address() + DATA);
    }

    @Override
    public int transfer(I2cMessage[] messages) {
        I2cMessage first = messages[0];
        I2cMessage last = messages[messages.length - 1];
        adapter.select(first);
        if (messages.length == 1 && !first.has(I2cMessage.NO_START | I2cMessage.RECEIVE_LENGTH)) {
            return first.has(I2cMessage.READ) ? receive(first) : send(first);
        }
        if (messages.length == 2
                && !first.has(I2cMessage.READ | I2cMessage.NO_START)
                && last.has(I2cMessage.READ)
                && !last.has(I2cMessage.NO_START)
                && first.address() == last.address()) {
            if (first.length() == 1) {
                return last.has(I2cMessage.RECEIVE_LENGTH) ? readBlock(at(first, 0), last) : read(at(first, 0), last);
            }
            if (first.length() == 3 && last.length() == 2 && !last.has(I2cMessage.RECEIVE_LENGTH)) {
                putWord(first);
                return takeWord(run(Capability.SMBUS_PROC_CALL, false, at(first, 0), I2C_SMBUS_PROC_CALL), last);
            }
        }
        return inexpressible();
    }

    private int receive(I2cMessage message) {
        return switch (message.length()) {
            case 0 -> run(Capability.SMBUS_QUICK, true, 0, I2C_SMBUS_QUICK);
            case 1 -> take(run(Capability.SMBUS_READ_BYTE, true, 0, I2C_SMBUS_BYTE), DATA, message);
            default -> inexpressible();
        };
    }

    private int send(I2cMessage message) {
        int rest = message.length() - 1;
        if (rest < 0) {
            return run(Capability.SMBUS_QUICK, false, 0, I2C_SMBUS_QUICK);
        }
        int command = at(message, 0);
        if (rest == 0) {
            return run(Capability.SMBUS_WRITE_BYTE, false, command, I2C_SMBUS_BYTE);
        }
        if (rest == 1 && adapter.can(Capability.SMBUS_WRITE_BYTE_DATA)) {
            request.putByte(DATA, at(message, 1));
            return run(Capability.SMBUS_WRITE_BYTE_DATA, false, command, I2C_SMBUS_BYTE_DATA);
        }
        if (rest == 2 && adapter.can(Capability.SMBUS_WRITE_WORD_DATA)) {
            putWord(message);
            return run(Capability.SMBUS_WRITE_WORD_DATA, false, command, I2C_SMBUS_WORD_DATA);
        }
        if (rest > 1
                && rest <= I2C_SMBUS_BLOCK_MAX + 1
                && at(message, 1) == rest - 1
                && adapter.can(Capability.SMBUS_WRITE_BLOCK_DATA)) {
            request.put(DATA, message.data(), message.offset() + 1, rest);
            return run(Capability.SMBUS_WRITE_BLOCK_DATA, false, command, I2C_SMBUS_BLOCK_DATA);
        }
        if (rest > I2C_SMBUS_BLOCK_MAX) {
            return inexpressible();
        }
        request.putByte(DATA, rest);
        request.put(DATA + 1, message.data(), message.offset() + 1, rest);
        return run(Capability.SMBUS_WRITE_I2C_BLOCK, false, command, I2C_SMBUS_I2C_BLOCK_DATA);
    }

    private int read(int command, I2cMessage message) {
        int length = message.length();
        if (length == 1 && adapter.can(Capability.SMBUS_READ_BYTE_DATA)) {
            return take(run(Capability.SMBUS_READ_BYTE_DATA, true, command, I2C_SMBUS_BYTE_DATA), DATA, message);
        }
        if (length == 2 && adapter.can(Capability.SMBUS_READ_WORD_DATA)) {
            return takeWord(run(Capability.SMBUS_READ_WORD_DATA, true, command, I2C_SMBUS_WORD_DATA), message);
        }
        if (length == 0 || length > I2C_SMBUS_BLOCK_MAX) {
            return inexpressible();
        }
        request.putByte(DATA, length);
        return take(run(Capability.SMBUS_READ_I2C_BLOCK, true, command, I2C_SMBUS_I2C_BLOCK_DATA), DATA + 1, message);
    }

    private int readBlock(int command, I2cMessage message) {
        boolean pec = message.length() > 1;
        adapter.require(Capability.SMBUS_READ_BLOCK_DATA, PURPOSE);
        if (pec) {
            adapter.require(Capability.SMBUS_PEC, PURPOSE);
            adapter.set(I2cDev.I2C_PEC, 1);
        }
        int result = run(Capability.SMBUS_READ_BLOCK_DATA, true, command, I2C_SMBUS_BLOCK_DATA);
        if (pec) {
            adapter.set(I2cDev.I2C_PEC, 0);
        }
        int count = request.getByte(DATA);
        if (result < 0 || count < 1 || count > I2C_SMBUS_BLOCK_MAX) {
            return result < 0 ? result : -Errno.EPROTO;
        }
        // The kernel checks the packet error code and drops it, but the caller expects to see it.
        int code = crc(crc(crc(0, message.address() << 1), command), message.address() << 1 | 1);
        for (int i = 0; i <= count; i++) {
            code = crc(code, request.getByte(DATA + i));
        }
        request.putByte(DATA + 1 + count, code);
        message.set(message.address(), message.flags(), message.data(), message.offset(), count + (pec ? 2 : 1));
        return take(result, DATA, message);
    }

    private int run(Capability capability, boolean read, int command, int operation) {
        adapter.require(capability, PURPOSE);
        request.putByte(0, read ? 1 : 0);
        request.putByte(I2cDev.SMBUS_COMMAND, command);
        request.putInt(I2cDev.SMBUS_SIZE, operation);
        return adapter.ioctl(I2cDev.I2C_SMBUS, request);
    }

    private int inexpressible() {
        adapter.require(Capability.I2C, "a transfer that SMBus cannot express");
        return -Errno.EOPNOTSUPP;
    }

    private void putWord(I2cMessage message) {
        request.putShort(DATA, at(message, 2) << 8 | at(message, 1));
    }

    private int takeWord(int result, I2cMessage message) {
        int word = request.getShort(DATA);
        message.data()[message.offset()] = (byte) word;
        message.data()[message.offset() + 1] = (byte) (word >> 8);
        return result;
    }

    private int take(int result, int from, I2cMessage message) {
        request.get(from, message.data(), message.offset(), message.length());
        return result;
    }

    private static int at(I2cMessage message, int index) {
        return message.data()[message.offset() + index] & 0xFF;
    }

    private static int crc(int start, int next) {
        int crc = (start ^ next) & 0xFF;
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc << 1) ^ ((crc >> 7) * 0x107);
        }
        return crc;
    }
}
