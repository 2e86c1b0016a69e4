package io.backplane.service.modbus.internal;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.util.Arrays;
import java.util.Objects;

/** The protocol data units of the functions that read and write coils and registers (Application Protocol, section 6). */
final class Pdu {
    static final int WRITE_COIL = 5;
    static final int WRITE_REGISTER = 6;
    static final int WRITE_COILS = 15;
    static final int WRITE_REGISTERS = 16;
    static final int COIL_ON = 0xFF00;

    /** The bit of the function code that marks an exception reply. */
    static final int EXCEPTION = 0x80;

    static final int ILLEGAL_FUNCTION = 1;
    static final int ILLEGAL_ADDRESS = 2;
    static final int ILLEGAL_VALUE = 3;
    static final int FAILURE = 4;
    static final int BUSY = 6;
    static final int NO_PATH = 10;
    static final int NO_TARGET = 11;

    /** The function, the address, and a count or a value. */
    static final int HEAD = 5;

    private Pdu() {}

    static int word(byte[] data, int at) {
        return (data[at] & 0xFF) << 8 | (data[at + 1] & 0xFF);
    }

    static void putWord(byte[] data, int at, int word) {
        data[at] = (byte) (word >> 8);
        data[at + 1] = (byte) word;
    }

    static int head(byte[] pdu, int function, int start, int countOrValue) {
        pdu[0] = (byte) function;
        putWord(pdu, 1, start);
        putWord(pdu, 3, countOrValue);
        return HEAD;
    }

    static boolean reads(int function) {
        return function < WRITE_COIL;
    }

    static boolean writesOne(int function) {
        return function == WRITE_COIL || function == WRITE_REGISTER;
    }

    /** Puts a byte count and the entries at an index, and returns the index after them. */
    static int pack(Area area, char[] words, int count, byte[] pdu, int at) {
        int end = at + 1 + area.bytes(count);
        pdu[at] = (byte) area.bytes(count);
        Arrays.fill(pdu, at + 1, end, (byte) 0);
        for (int i = 0; i < count; i++) {
            if (!area.holdsBits()) {
                putWord(pdu, at + 1 + 2 * i, words[i]);
            } else if (words[i] != 0) {
                pdu[at + 1 + i / 8] |= (byte) (1 << (i % 8));
            }
        }
        return end;
    }

    /** Takes the entries that follow the byte count at an index. */
    static void unpack(Area area, byte[] pdu, int at, char[] words, int count) {
        for (int i = 0; i < count; i++) {
            words[i] = (char) (area.holdsBits() ? pdu[at + 1 + i / 8] >> (i % 8) & 1 : word(pdu, at + 1 + 2 * i));
        }
    }

    /** Returns the exception code that a request has earned by its form, or 0. */
    static int fault(byte[] request, int length) {
        int function = request[0];
        Area area = Area.of(function);
        if (area == null) {
            return ILLEGAL_FUNCTION;
        } else if (length < HEAD) {
            return ILLEGAL_VALUE;
        }
        int count = word(request, 3);
        if (writesOne(function)) {
            return length == HEAD && (area == Area.HOLDING || count == 0 || count == COIL_ON) ? 0 : ILLEGAL_VALUE;
        }
        boolean whole = reads(function)
                ? length == HEAD && count <= area.mostRead()
                : count <= area.mostWritten()
                        && length == HEAD + 1 + area.bytes(count)
                        && (request[HEAD] & 0xFF) == area.bytes(count);
        return !whole || count == 0 ? ILLEGAL_VALUE : word(request, 1) + count > 0x10000 ? ILLEGAL_ADDRESS : 0;
    }

    /** Refuses a request that a bus is not to send. */
    static void check(byte[] request, int length) {
        int fault = fault(request, length);
        if (fault == ILLEGAL_FUNCTION) {
            throw new HardwareException(
                    Kind.UNSUPPORTED, "function " + (request[0] & 0xFF) + " is none of 1 to 6, 15 and 16");
        } else if (fault != 0) {
            throw new HardwareException(Kind.INVALID, "the request's length, count or range is not allowed");
        }
    }

    /** Returns the length of the normal reply to a well-formed request. */
    static int replyLength(byte[] request) {
        return reads(request[0])
                ? 2 + Objects.requireNonNull(Area.of(request[0])).bytes(word(request, 3))
                : HEAD;
    }

    /** Returns whether some bytes have the form of a reply to a well-formed request. */
    static boolean answers(byte[] request, byte[] data, int at, int length) {
        if (data[at] == (byte) (request[0] | EXCEPTION)) {
            return length == 2;
        }
        return data[at] == request[0]
                && length == replyLength(request)
                && (reads(request[0])
                        ? (data[at + 1] & 0xFF) == length - 2
                        : Arrays.equals(request, 0, HEAD, data, at, at + HEAD));
    }
}
