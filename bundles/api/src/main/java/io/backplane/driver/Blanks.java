package io.backplane.driver;

import io.backplane.port.HardwareException;

/** Replies that a data line gives when it is stuck: all zeros, or all ones. */
final class Blanks {
    static final int NOT_BLANK = 1;

    private Blanks() {}

    /** Returns the byte that fills a blank reply, 0 or -1, or else {@link #NOT_BLANK}. */
    static int filling(byte[] data, int offset, int length) {
        int first = length == 0 ? NOT_BLANK : data[offset];
        for (int i = 1; i < length; i++) {
            if (data[offset + i] != first) {
                return NOT_BLANK;
            }
        }
        return first == 0 || first == -1 ? first : NOT_BLANK;
    }

    /** It is {@code IO}, since the writes were probably lost too and reopening repeats them. */
    static HardwareException failure(int filling, String line) {
        return new HardwareException(
                HardwareException.Kind.IO,
                filling == 0
                        ? "the chip reads as all zeros; check its supply, and whether " + line + " is stuck low"
                        : "the chip reads as all ones; check its supply, and that it is connected to " + line);
    }
}
