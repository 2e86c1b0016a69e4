package io.backplane.service.modbus.internal;

import io.backplane.bus.SerialPort;
import java.time.Duration;
import java.util.Arrays;

/** The bytes that have come from a serial port and have not been dealt with. */
final class Inbox {
    final byte[] data = new byte[4 * RtuFrame.MAX];
    int start;
    int end;

    void clear() {
        start = 0;
        end = 0;
    }

    /** Reads once, and returns how many bytes came. The caller leaves no more than a frame or so undealt with. */
    int fill(SerialPort port, Duration patience) {
        System.arraycopy(data, start, data, 0, end - start);
        end -= start;
        start = 0;
        int count = port.read(data, end, data.length - end, patience);
        end += count;
        return count;
    }

    /** Returns whether the bytes from an index agree with a frame, as far as both go. */
    boolean agrees(int at, byte[] frame, int length) {
        int common = Math.min(length, end - at);
        return Arrays.equals(data, at, at + common, frame, 0, common);
    }
}
