package io.backplane.bus;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A classic or FD frame. It belongs to the caller, who can use it again, and is not thread-safe. */
public final class CanFrame {
    /** The identifier has 29 bits, not 11. */
    public static final int EXTENDED = 1;

    /** A classic frame that asks for {@link #length} bytes, and carries none. */
    public static final int REMOTE = 2;

    /** A CAN FD frame. */
    public static final int FD = 4;

    /** The data of an FD frame go at the second bit rate. */
    public static final int BIT_RATE_SWITCH = 8;

    /** The sender of an FD frame is error-passive. */
    public static final int ERROR_STATE = 16;

    /** The most bytes in an FD frame. */
    public static final int MAX_LENGTH = 64;

    private static final int CLASSIC_LENGTH = 8;
    private static final int FD_FLAGS_SHIFT = 3;
    private static final int MAX_TEXT = 256;
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final Pattern TEXT =
            Pattern.compile("(?i)([0-9a-f]{3}|[0-9a-f]{8})#(?:r([0-8]?)|(?:#([0-7]))?((?:\\.?[0-9a-f]{2})*+))");

    private final byte[] data = new byte[MAX_LENGTH];
    private int id;
    private int flags;
    private int length;

    /**
     * Reads a frame as {@code cansend} takes it: {@code 123#DE.AD}, {@code 1F334455#11}, {@code 123#R2} or, for FD with
     * a digit of flags, {@code 123##1DEAD}. An FD frame is filled with zeros to a length that the bus can carry.
     *
     * @throws IllegalArgumentException with the cause
     */
    public static CanFrame parse(String text) {
        if (text.length() > MAX_TEXT) {
            throw new IllegalArgumentException("a CAN frame is written in at most " + MAX_TEXT + " characters");
        }
        Matcher parts = TEXT.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is no CAN frame; write an identifier of 3 or 8 hex digits,"
                            + " # and whole bytes, like 123#DEADBEEF, 123#R or, for CAN FD, 123##1DEADBEEF");
        }
        int id = Integer.parseUnsignedInt(parts.group(1), 16);
        int flags = parts.group(1).length() > 3 ? EXTENDED : 0;
        if (parts.group(2) != null) {
            return new CanFrame().set(id, flags | REMOTE, Integer.parseInt("0" + parts.group(2)));
        }
        byte[] bytes = HEX.parseHex(parts.group(4).replace(".", ""));
        // The digit's third bit only repeats that this is an FD frame.
        CanFrame frame = parts.group(3) == null
                ? new CanFrame().set(id, flags, bytes.length)
                : new CanFrame()
                        .set(
                                id,
                                flags | FD | (Integer.parseInt(parts.group(3)) & 3) << FD_FLAGS_SHIFT,
                                padded(bytes.length));
        System.arraycopy(bytes, 0, frame.data, 0, bytes.length);
        return frame;
    }

    /** Returns the least length of an FD frame that holds some bytes; beyond {@link #MAX_LENGTH}, their number. */
    public static int padded(int bytes) {
        int step = bytes <= CLASSIC_LENGTH || bytes > MAX_LENGTH ? 1 : bytes <= 24 ? 4 : 16;
        return (bytes + step - 1) / step * step;
    }

    /**
     * Makes this another frame, whose data are zeros, and returns it.
     *
     * @throws IllegalArgumentException if no such frame exists
     */
    public CanFrame set(int newId, int newFlags, int newLength) {
        boolean extended = (newFlags & EXTENDED) != 0;
        boolean fd = (newFlags & FD) != 0;
        if (newId >>> (extended ? 29 : 11) != 0) {
            throw new IllegalArgumentException(String.format(
                    "the identifier %X is above %s",
                    newId, extended ? "1FFFFFFF" : "7FF; an extended one is written with 8 digits"));
        }
        if ((newFlags & ~(EXTENDED | (fd ? FD | BIT_RATE_SWITCH | ERROR_STATE : REMOTE))) != 0) {
            throw new IllegalArgumentException("the flags " + newFlags + " do not go together in a CAN frame");
        }
        if (newLength < 0 || newLength > (fd ? MAX_LENGTH : CLASSIC_LENGTH)) {
            throw new IllegalArgumentException("a CAN frame holds up to 8 bytes, or with CAN FD 64, not " + newLength);
        }
        id = newId;
        flags = newFlags;
        length = newLength;
        Arrays.fill(data, (byte) 0);
        return this;
    }

    /** Makes this a copy of another frame, and returns it. */
    public CanFrame set(CanFrame other) {
        id = other.id;
        flags = other.flags;
        length = other.length;
        System.arraycopy(other.data, 0, data, 0, MAX_LENGTH);
        return this;
    }

    /** Returns the identifier, without flags. */
    public int id() {
        return id;
    }

    /** Returns whether a flag is set. */
    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Returns the number of bytes. */
    public int length() {
        return length;
    }

    /** Returns the frame's own array, of which the first {@link #length} bytes count. */
    public byte[] data() {
        return data;
    }

    /** Returns the frame as {@link #parse} takes it. */
    @Override
    public String toString() {
        String head = String.format(has(EXTENDED) ? "%08X#" : "%03X#", id);
        if (has(REMOTE)) {
            return head + "R" + (length == 0 ? "" : Integer.toString(length));
        }
        return head + (has(FD) ? "#" + (flags >> FD_FLAGS_SHIFT) : "") + HEX.formatHex(data, 0, length);
    }
}
