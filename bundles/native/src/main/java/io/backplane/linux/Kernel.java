package io.backplane.linux;

import java.lang.ref.Reference;
import java.nio.file.Path;
import org.osgi.annotation.versioning.ProviderType;

/** System calls. Each returns its result, or minus the error number; none throws, and only {@code open} allocates. */
@ProviderType
public interface Kernel {
    int O_RDONLY = 0;
    int O_WRONLY = 1;
    int O_RDWR = 2;
    int O_NOCTTY = 0x100;
    int O_NONBLOCK = 0x800;
    int O_SYNC = 0x101000;

    /** Opens a file, which child processes do not inherit. */
    int open(Path file, int flags);

    /** Closes a descriptor. */
    int close(int fd);

    /** Makes a request whose argument is a number. */
    int ioctl(int fd, int request, long argument);

    /** Makes a request whose argument is a structure. */
    default int ioctl(int fd, int request, Buffer argument) {
        try {
            return ioctl(fd, request, argument.address());
        } finally {
            Reference.reachabilityFence(argument);
        }
    }

    /** Reads into the start of a buffer. */
    int read(int fd, Buffer data, int length);

    /** Writes from the start of a buffer. */
    int write(int fd, Buffer data, int length);

    /** Reads from the start of the file, which is how a sysfs attribute is read again. */
    int reread(int fd, Buffer data, int length);

    /** Writes to the start of the file. */
    int rewrite(int fd, Buffer data, int length);

    /** Cuts a file to a length. */
    int truncate(int fd, int length);

    /** Waits on an array of {@code struct pollfd}; for ever if {@code millis} is negative. */
    int poll(Buffer descriptors, int count, int millis);

    /** Makes a non-blocking event counter. */
    int eventfd();

    /** Takes the exclusive {@code flock} of a file without waiting. */
    int lock(int fd);

    /** Maps a file shared and writable, and returns the address. A result from -4095 to -1 is an error. */
    long map(int fd, long offset, int length);

    /** Undoes {@link #map}. */
    int unmap(long address, int length);
}
