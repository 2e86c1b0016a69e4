package io.backplane.port;

import org.jspecify.annotations.Nullable;

/** The one way in which a port reports failure. The message says what failed, where, and what to do. */
public final class HardwareException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * What went wrong. {@link #BUSY}, {@link #INVALID}, {@link #UNSUPPORTED} and {@link #BAD_DATA} fail one call. After
     * any other kind the platform reopens the device, unless the port is an I2C bus, where the fault is usually a
     * chip's and only {@link #GONE} does so. Nor does a {@link #TIMEOUT} of a serial port. Kinds may be added; treat
     * one that you do not know as {@link #IO}.
     */
    public enum Kind {
        /** The transfer failed, or the driver has a fault. */
        IO(-5),
        /** Someone else holds the bus, address or line. */
        BUSY(-16),
        /** The request breaks a limit; nothing was sent. */
        INVALID(-22),
        /** A deadline passed. */
        TIMEOUT(-110),
        /** A chip did not acknowledge. */
        NACK(-121),
        /** The hardware or its backend lacks the capability. */
        UNSUPPORTED(-95),
        /** The chip answered, but with no valid value: a bad checksum, an open probe, a stopped oscillator. */
        BAD_DATA(-74),
        /** The device is missing, failed or removed. */
        GONE(-19);

        private final int code;

        Kind(int code) {
            this.code = code;
        }

        /** Returns the negative result code that C firmware uses for this kind. */
        public int code() {
            return code;
        }
    }

    /** The part of an I2C message that failed. */
    public enum Phase {
        ADDRESS,
        DATA,
        UNKNOWN
    }

    private final Kind kind;
    private final int errno;
    private final Phase phase;

    /** A failure with no detail from the operating system. */
    public HardwareException(Kind kind, String message) {
        this(kind, message, 0, Phase.UNKNOWN, null);
    }

    /** A failure caused by another exception. */
    public HardwareException(Kind kind, String message, Throwable cause) {
        this(kind, message, 0, Phase.UNKNOWN, cause);
    }

    /** A failure with all that a backend knows. */
    public HardwareException(Kind kind, String message, int errno, Phase phase, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
        this.errno = errno;
        this.phase = phase;
    }

    /** Returns what went wrong. */
    public Kind kind() {
        return kind;
    }

    /** Returns the operating system's positive error number, or 0 if there was none. */
    public int errno() {
        return errno;
    }

    /** Returns the phase of the transfer that failed, where the backend can tell. */
    public Phase phase() {
        return phase;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
