package io.backplane.linux;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The C library's socket calls. They are linked on first use, so a unit without such a socket does not pay for them. */
final class LibcSockets implements Sockets {
    private static final int SOCK_CLOEXEC = 0x80000;
    private static final int SOCK_NONBLOCK = 0x800;

    private static @Nullable LibcSockets linked;

    private static final class Calls {
        static native int socket(int domain, int type, int protocol);

        static native int setsockopt(int fd, int level, int name, byte[] value, int length);

        static native int bind(int fd, byte[] address, int length);
    }

    private LibcSockets() {}

    static synchronized Sockets get() {
        if (linked == null) {
            Jna.libc();
            // As in Jna: JNA may start its cleaner thread, which must not inherit from a backend.
            CompletableFuture.runAsync(
                            () -> Native.register(Calls.class, NativeLibrary.getProcess()),
                            task -> Threads.start("backplane-jna", task))
                    .join();
            linked = new LibcSockets();
        }
        return linked;
    }

    @Override
    public int socket(int domain, int type, int protocol) {
        return result(Calls.socket(domain, type | SOCK_CLOEXEC | SOCK_NONBLOCK, protocol));
    }

    @Override
    public int setOption(int fd, int level, int name, byte[] value) {
        return result(Calls.setsockopt(fd, level, name, value, value.length));
    }

    @Override
    public int bind(int fd, byte[] address) {
        return result(Calls.bind(fd, address, address.length));
    }

    private static int result(int value) {
        return value < 0 ? -Native.getLastError() : value;
    }
}
