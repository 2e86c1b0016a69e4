package io.backplane.linux;

import org.osgi.annotation.versioning.ProviderType;

/**
 * The calls that set up a socket of a family that Java lacks. Each returns its result, or minus the error number.
 * {@link Kernel} reads, writes and closes the socket.
 */
@ProviderType
public interface Sockets {
    /** Returns the running kernel's. */
    static Sockets linux() {
        return LibcSockets.get();
    }

    /** Makes a non-blocking socket, which child processes do not inherit. */
    int socket(int domain, int type, int protocol);

    /** Sets an option to a structure in the processor's byte order. */
    int setOption(int fd, int level, int name, byte[] value);

    /** Binds a socket to an address, likewise. */
    int bind(int fd, byte[] address);
}
