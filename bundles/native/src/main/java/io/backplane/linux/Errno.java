package io.backplane.linux;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.HardwareException.Phase;

/** Linux error numbers, and the failures that they stand for. */
public final class Errno {
    public static final int EPERM = 1;
    public static final int ENOENT = 2;
    public static final int EINTR = 4;
    public static final int EIO = 5;
    public static final int ENXIO = 6;
    public static final int EAGAIN = 11;
    public static final int EACCES = 13;
    public static final int EBUSY = 16;
    public static final int ENODEV = 19;
    public static final int EINVAL = 22;
    public static final int EMFILE = 24;
    public static final int ENOTTY = 25;
    public static final int EROFS = 30;
    public static final int ERANGE = 34;
    public static final int EPROTO = 71;
    public static final int EBADMSG = 74;
    public static final int EMSGSIZE = 90;
    public static final int EOPNOTSUPP = 95;
    public static final int ESHUTDOWN = 108;
    public static final int ETIMEDOUT = 110;
    public static final int ECONNREFUSED = 111;
    public static final int EREMOTEIO = 121;

    /** The kernel's own "not supported", which some drivers let escape. */
    private static final int ENOTSUPP = 524;

    private Errno() {}

    /** Returns the result of a system call, or throws its failure, worded as {@code action subject: cause}. */
    public static int check(int result, String action, Object subject) {
        if (result < 0) {
            throw failure(-result, action + " " + subject + ": " + describe(-result));
        }
        return result;
    }

    /** Returns a failure of the kind that an error number usually means. */
    public static HardwareException failure(int errno, String message) {
        return failure(kind(errno), errno, message);
    }

    /** Returns a failure of a given kind. */
    public static HardwareException failure(Kind kind, int errno, String message) {
        return new HardwareException(kind, message, errno, Phase.UNKNOWN, null);
    }

    /** Returns what an error number usually means. */
    public static Kind kind(int errno) {
        return switch (errno) {
            case ENOENT, ENXIO, ENODEV, ESHUTDOWN -> Kind.GONE;
            case EBUSY, EAGAIN -> Kind.BUSY;
            case EINVAL, ERANGE, EMSGSIZE -> Kind.INVALID;
            case ENOTTY, EOPNOTSUPP, ENOTSUPP -> Kind.UNSUPPORTED;
            case EPROTO, EBADMSG -> Kind.BAD_DATA;
            case ETIMEDOUT -> Kind.TIMEOUT;
            case EREMOTEIO -> Kind.NACK;
            default -> Kind.IO;
        };
    }

    /** Returns an error number in words. */
    public static String describe(int errno) {
        return switch (errno) {
            case EPERM -> "not permitted (EPERM)";
            case ENOENT -> "it does not exist (ENOENT)";
            case EINTR -> "interrupted (EINTR)";
            case EIO -> "input/output error (EIO)";
            case ENXIO -> "no such device or address (ENXIO)";
            case EAGAIN -> "not available now (EAGAIN)";
            case EACCES -> "permission denied (EACCES)";
            case EBUSY -> "in use (EBUSY)";
            case ENODEV -> "the device is gone (ENODEV)";
            case EINVAL -> "the kernel refused the request (EINVAL)";
            case EMFILE -> "too many open files (EMFILE)";
            case ENOTTY -> "not that kind of device (ENOTTY)";
            case EROFS -> "the file system is read-only (EROFS)";
            case ERANGE -> "out of range (ERANGE)";
            case EPROTO -> "protocol error (EPROTO)";
            case EBADMSG -> "bad checksum (EBADMSG)";
            case EMSGSIZE -> "too long (EMSGSIZE)";
            case EOPNOTSUPP, ENOTSUPP -> "not supported (EOPNOTSUPP)";
            case ESHUTDOWN -> "the device was shut down (ESHUTDOWN)";
            case ETIMEDOUT -> "timed out (ETIMEDOUT)";
            case ECONNREFUSED -> "nobody listens (ECONNREFUSED)";
            case EREMOTEIO -> "not acknowledged (EREMOTEIO)";
            default -> "error number " + errno;
        };
    }
}
