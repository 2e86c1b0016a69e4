package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;

/** An address, a protocol data unit and a CRC (Serial Line, section 2.5.1). */
final class RtuFrame {
    static final int OVERHEAD = 3;
    static final int MAX = ModbusBus.MAX_PDU + OVERHEAD;
    static final int LAST_SLAVE = 247;

    /** The length of a frame whose function has no known form. */
    static final int UNKNOWN = 0;

    private static final char[] CRC = new char[256];

    static {
        for (int i = 0; i < CRC.length; i++) {
            int crc = i;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
            CRC[i] = (char) crc;
        }
    }

    private RtuFrame() {}

    /** Returns the length of the frame. */
    static int wrap(int address, byte[] pdu, int length, byte[] frame) {
        frame[0] = (byte) address;
        System.arraycopy(pdu, 0, frame, 1, length);
        int crc = crc(frame, 0, length + 1);
        frame[length + 1] = (byte) crc;
        frame[length + 2] = (byte) (crc >> 8);
        return length + OVERHEAD;
    }

    static boolean isWhole(byte[] data, int at, int length) {
        return length > OVERHEAD && length <= MAX && crc(data, at, length) == 0;
    }

    /** Returns the length of a reply that starts at an index, or more than the bytes {@code left} if they cannot tell. */
    static int replyLength(byte[] data, int at, int left) {
        if (left < 3) {
            return 5;
        }
        int function = data[at + 1];
        if (Area.of(function & ~Pdu.EXCEPTION & 0xFF) == null) {
            return UNKNOWN;
        }
        return function < 0 ? 5 : Pdu.reads(function) ? 5 + (data[at + 2] & 0xFF) : 8;
    }

    /** Does as {@link #replyLength} for a request. */
    static int requestLength(byte[] data, int at, int left) {
        if (left < 2) {
            return 8;
        }
        int function = data[at + 1];
        if (function == Pdu.WRITE_COILS || function == Pdu.WRITE_REGISTERS) {
            return left < 7 ? 9 : 9 + (data[at + 6] & 0xFF);
        }
        return Area.of(function) == null ? UNKNOWN : 8;
    }

    private static int crc(byte[] data, int at, int length) {
        int crc = 0xFFFF;
        for (int i = at; i < at + length; i++) {
            crc = (crc >> 8) ^ CRC[(crc ^ data[i]) & 0xFF];
        }
        return crc;
    }
}
