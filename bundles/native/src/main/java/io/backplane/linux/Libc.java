package io.backplane.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import io.backplane.port.HardwareException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The C library, by JNA's direct mapping. Pointers travel as plain numbers, so that no call allocates; that takes one
 * set of declarations for each word size.
 */
class Libc implements Kernel {
    private static final boolean WIDE = Abi.HOST == Abi.LP64;
    private static final int O_CLOEXEC = 0x80000;
    private static final int LOCK_EX_NB = 2 | 4;
    private static final int PROT_READ_WRITE = 1 | 2;
    private static final int MAP_SHARED = 1;
    private static final int RTLD_NOW = 2;
    private static final int AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;

    private static final class Common {
        static native int open(byte[] path, int flags);

        static native int close(int fd);

        static native int eventfd(int count, int flags);

        static native int flock(int fd, int operation);

        static native int socket(int domain, int type, int protocol);

        static native int connect(int fd, byte[] address, int length);

        static native @Nullable Pointer dlopen(byte[] path, int flags);

        static native @Nullable Pointer dlsym(Pointer library, byte[] name);

        static native int dlclose(Pointer library);

        static native @Nullable String dlerror();
    }

    private static final class Wide {
        static native int ioctl(int fd, long request, long argument);

        static native long read(int fd, long data, long length);

        static native long write(int fd, long data, long length);

        static native long pread(int fd, long data, long length, long offset);

        static native long pwrite(int fd, long data, long length, long offset);

        static native int ftruncate(int fd, long length);

        static native int poll(long descriptors, long count, int millis);

        static native long mmap(long address, long length, int protection, int flags, int fd, long offset);

        static native int munmap(long address, long length);

        static native long sendmsg(int fd, long header, int flags);

        static native long recvmsg(int fd, long header, int flags);
    }

    /** The size of a plain {@code off_t} depends on the C library here, so the 64-bit forms are used. */
    private static final class Narrow {
        static native int ioctl(int fd, int request, int argument);

        static native int read(int fd, int data, int length);

        static native int write(int fd, int data, int length);

        static native int pread64(int fd, int data, int length, long offset);

        static native int pwrite64(int fd, int data, int length, long offset);

        static native int ftruncate64(int fd, long length);

        static native int poll(int descriptors, int count, int millis);

        static native int mmap64(int address, int length, int protection, int flags, int fd, long offset);

        static native int munmap(int address, int length);

        static native int sendmsg(int fd, int header, int flags);

        static native int recvmsg(int fd, int header, int flags);
    }

    /** Binds the declarations, which must be done before any is called. */
    static void register() {
        NativeLibrary process = NativeLibrary.getProcess();
        Native.register(Common.class, process);
        Native.register(WIDE ? Wide.class : Narrow.class, process);
    }

    @Override
    public int open(Path file, int flags) {
        return result(Common.open(terminated(file.toString()), flags | O_CLOEXEC));
    }

    @Override
    public int close(int fd) {
        return result(Common.close(fd));
    }

    @Override
    public int ioctl(int fd, int request, long argument) {
        return result(
                WIDE
                        ? Wide.ioctl(fd, Integer.toUnsignedLong(request), argument)
                        : Narrow.ioctl(fd, request, (int) argument));
    }

    @Override
    public int read(int fd, Buffer data, int length) {
        long at = data.span(length);
        return result(WIDE ? Wide.read(fd, at, length) : Narrow.read(fd, (int) at, length), data);
    }

    @Override
    public int write(int fd, Buffer data, int length) {
        long at = data.span(length);
        return result(WIDE ? Wide.write(fd, at, length) : Narrow.write(fd, (int) at, length), data);
    }

    @Override
    public int reread(int fd, Buffer data, int length) {
        long at = data.span(length);
        return result(WIDE ? Wide.pread(fd, at, length, 0) : Narrow.pread64(fd, (int) at, length, 0), data);
    }

    @Override
    public int rewrite(int fd, Buffer data, int length) {
        long at = data.span(length);
        return result(WIDE ? Wide.pwrite(fd, at, length, 0) : Narrow.pwrite64(fd, (int) at, length, 0), data);
    }

    @Override
    public int truncate(int fd, int length) {
        return result(WIDE ? Wide.ftruncate(fd, length) : Narrow.ftruncate64(fd, length));
    }

    @Override
    public int poll(Buffer descriptors, int count, int millis) {
        long at = descriptors.span(count * Waiter.POLLFD_SIZE);
        return result(WIDE ? Wide.poll(at, count, millis) : Narrow.poll((int) at, count, millis), descriptors);
    }

    @Override
    public int eventfd() {
        return result(Common.eventfd(0, O_CLOEXEC | O_NONBLOCK));
    }

    @Override
    public int lock(int fd) {
        return result(Common.flock(fd, LOCK_EX_NB));
    }

    @Override
    public long map(int fd, long offset, int length) {
        long address = WIDE
                ? Wide.mmap(0, length, PROT_READ_WRITE, MAP_SHARED, fd, offset)
                : Narrow.mmap64(0, length, PROT_READ_WRITE, MAP_SHARED, fd, offset);
        return address == -1 ? -Native.getLastError() : Buffer.unsigned(address);
    }

    @Override
    public int unmap(long address, int length) {
        return result(WIDE ? Wide.munmap(address, length) : Narrow.munmap((int) address, length));
    }

    /** Calls {@code sendmsg}. */
    int send(int fd, Buffer header) {
        long at = header.address();
        return result(WIDE ? Wide.sendmsg(fd, at, 0) : Narrow.sendmsg(fd, (int) at, 0), header);
    }

    /** Calls {@code recvmsg}. */
    int receive(int fd, Buffer header, int flags) {
        long at = header.address();
        return result(WIDE ? Wide.recvmsg(fd, at, flags) : Narrow.recvmsg(fd, (int) at, flags), header);
    }

    /** Returns a non-blocking datagram socket that is connected to a Unix address. */
    int connect(byte[] name) {
        return connect(name, SOCK_DGRAM);
    }

    int connect(byte[] name, int type) {
        int fd = result(Common.socket(AF_UNIX, type | O_CLOEXEC | O_NONBLOCK, 0));
        if (fd < 0) {
            return fd;
        }
        ByteBuffer address = ByteBuffer.wrap(new byte[2 + name.length]).order(ByteOrder.nativeOrder());
        address.putShort((short) AF_UNIX).put(name);
        int connected = result(Common.connect(fd, address.array(), address.capacity()));
        if (connected < 0) {
            close(fd);
            return connected;
        }
        return fd;
    }

    long openLibrary(Path file) {
        Pointer library = Common.dlopen(terminated(file.toAbsolutePath().toString()), RTLD_NOW);
        if (library == null) {
            String cause = Common.dlerror();
            throw new HardwareException(HardwareException.Kind.GONE, "cannot load " + file + ": " + cause);
        }
        return Pointer.nativeValue(library);
    }

    long symbol(long library, String name) {
        Pointer symbol = Common.dlsym(new Pointer(library), terminated(name));
        return symbol == null ? 0 : Buffer.unsigned(Pointer.nativeValue(symbol));
    }

    void closeLibrary(long library) {
        Common.dlclose(new Pointer(library));
    }

    long call(long function, long[] arguments) {
        Object[] words = new Object[arguments.length];
        for (int i = 0; i < words.length; i++) {
            words[i] = WIDE ? (Object) arguments[i] : (Object) (int) arguments[i];
        }
        Function target = Function.getFunction(new Pointer(function));
        return WIDE ? target.invokeLong(words) : Integer.toUnsignedLong(target.invokeInt(words));
    }

    long addressOf(ByteBuffer direct) {
        return Buffer.unsigned(Pointer.nativeValue(Native.getDirectBufferPointer(direct)));
    }

    ByteBuffer view(long address, int size) {
        return new Pointer(address).getByteBuffer(0, size);
    }

    String string(long address) {
        return new Pointer(address).getString(0, UTF_8.name());
    }

    private static byte[] terminated(String text) {
        return (text + '\0').getBytes(UTF_8);
    }

    private static int result(long value, Buffer inUse) {
        try {
            return result(value);
        } finally {
            Reference.reachabilityFence(inUse);
        }
    }

    private static int result(long value) {
        return value < 0 ? -Native.getLastError() : (int) value;
    }
}
