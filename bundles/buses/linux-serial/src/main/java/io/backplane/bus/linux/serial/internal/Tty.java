package io.backplane.bus.linux.serial.internal;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Keeper;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import io.backplane.linux.Waiter;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** An open serial port. Its descriptor goes to the successor, and with it the bytes that wait in the kernel. */
final class Tty implements SerialPort {
    private static final int CHUNK = 4096;

    /** An interrupt cannot end a system call, so a wait looks for one this often. */
    private static final long SLICE_NANOS = 200_000_000;

    private final Host host;
    private final Kernel kernel;
    private final Node node;
    private final int fd;
    private final Termios termios;
    private final Buffer received = new Buffer(CHUNK);
    private final Buffer outgoing = new Buffer(CHUNK);
    private final Waiter readable;
    private final Lock reading = new ReentrantLock();

    /** The framing from the wiring, as one number. */
    private long wired;

    private volatile boolean gone;

    private Tty(Host host, Node node, int fd, List<Long> notes) {
        this.host = host;
        this.kernel = host.kernel();
        this.node = node;
        this.fd = fd;
        this.wired = notes.get(0);
        this.termios = new Termios(kernel, fd, node, notes.get(1) != 0);
        try {
            this.readable = new Waiter(kernel, fd, Waiter.POLLIN);
        } catch (HardwareException e) {
            kernel.close(fd);
            throw e;
        }
    }

    /** If the wiring is as before, an adopted port keeps its framing, which an application may have replaced. */
    static Tty open(Host host, Node node, SerialConfig framing) {
        Optional<Keeper.Kept> kept = host.keeper().adopt(node.toString());
        Tty tty = kept.isPresent()
                ? new Tty(host, node, kept.get().fd(), kept.get().notes())
                : new Tty(host, node, claim(host, node), List.of(0L, 0L));
        try {
            if (tty.wired != encode(framing)) {
                tty.configure(framing);
                tty.wired = encode(framing);
            }
            return tty;
        } catch (HardwareException e) {
            tty.end(kept.isPresent());
            throw e;
        }
    }

    @Override
    public void configure(SerialConfig config) {
        try {
            termios.apply(config);
        } catch (HardwareException e) {
            throw e.errno() == Errno.EIO || e.kind() == Kind.GONE ? hungUp(e.errno()) : e;
        }
    }

    @Override
    public int read(byte[] data, int offset, int length, Duration timeout) {
        Objects.checkFromIndexSize(offset, length, data.length);
        long end = deadline(timeout);
        reading.lock();
        try {
            while (length > 0 && !readable.isCancelled()) {
                int count = kernel.read(fd, received, Math.min(length, CHUNK));
                if (count > 0) {
                    received.get(0, data, offset, count);
                    return count;
                }
                if (count != -Errno.EAGAIN && count != -Errno.EINTR) {
                    throw hungUp(-count);
                }
                if (!waitFor(readable, end)) {
                    break;
                }
            }
            return 0;
        } finally {
            reading.unlock();
        }
    }

    @Override
    public void write(byte[] data, int offset, int length, Duration timeout) {
        Objects.checkFromIndexSize(offset, length, data.length);
        long end = deadline(timeout);
        for (int sent = 0; sent < length; ) {
            int size = Math.min(length - sent, CHUNK);
            outgoing.put(0, data, offset + sent, size);
            int count = kernel.write(fd, outgoing, size);
            if (count > 0) {
                sent += count;
            } else if (count < 0 && count != -Errno.EAGAIN && count != -Errno.EINTR) {
                throw hungUp(-count);
            } else if (!waitForRoom(end)) {
                throw new HardwareException(
                        Kind.TIMEOUT,
                        node + " took only " + sent + " of " + length + " bytes in time; check the rate and CTS");
            }
        }
    }

    /** Ends a read that is under way, which returns 0, and then closes the port or leaves it to a successor. */
    void end(boolean keep) {
        readable.cancel();
        reading.lock();
        try {
            readable.close();
        } finally {
            reading.unlock();
        }
        if (keep && !gone) {
            host.keeper().keep(node.toString(), fd, List.of(wired, termios.isRs485() ? 1L : 0L));
        } else {
            kernel.close(fd);
        }
    }

    private boolean waitForRoom(long end) {
        try (Waiter writable = new Waiter(kernel, fd, Waiter.POLLOUT)) {
            return waitFor(writable, end);
        }
    }

    /** Returns false if the deadline has passed or the thread is interrupted. */
    private boolean waitFor(Waiter waiter, long end) {
        long left = end - System.nanoTime();
        if (left <= 0 || Thread.currentThread().isInterrupted()) {
            return false;
        }
        int events = waiter.await(Math.min(left, SLICE_NANOS));
        if ((events & (Waiter.POLLHUP | Waiter.POLLERR | Waiter.POLLNVAL)) != 0) {
            throw hungUp(0);
        }
        return true;
    }

    /** A terminal that was hung up never works again, even when its adapter is back. */
    private HardwareException hungUp(int errno) {
        gone = true;
        return Errno.failure(Kind.GONE, errno, node + " was unplugged or hung up; it is reopened when it returns");
    }

    private static int claim(Host host, Node node) {
        int fd = host.open(node.file(), Kernel.O_RDWR | Kernel.O_NOCTTY | Kernel.O_NONBLOCK);
        if (host.kernel().lock(fd) == -Errno.EAGAIN) {
            host.kernel().close(fd);
            throw Errno.failure(
                    Errno.EBUSY, node + " is locked by another program or device; fuser -v " + node + " names it");
        }
        return fd;
    }

    private static long deadline(Duration timeout) {
        return System.nanoTime() + Math.min(TimeUnit.NANOSECONDS.convert(timeout), Long.MAX_VALUE / 2);
    }

    private static long encode(SerialConfig config) {
        int parity = switch (config.parity()) {
            case NONE -> 0;
            case EVEN -> 1;
            case ODD -> 2;
        };
        int flow = switch (config.flow()) {
            case NONE -> 0;
            case RTS_CTS -> 1;
            case RS485 -> 2;
        };
        return (long) config.baud() << 16 | config.dataBits() << 12 | config.stopBits() << 8 | parity << 4 | flow;
    }
}
