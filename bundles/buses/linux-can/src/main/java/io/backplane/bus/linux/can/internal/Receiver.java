package io.backplane.bus.linux.can.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Kernel;
import io.backplane.linux.Waiter;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import org.jspecify.annotations.Nullable;

/** Empties a socket on a thread of its own, since the kernel's queue holds only a moment of a busy bus. */
final class Receiver {
    private static final long ENDING_MILLIS = 1000;

    private final Kernel kernel;
    private final int fd;
    private final Waiter waiter;
    private final Thread thread;
    private final Buffer raw = new Buffer(SocketCan.CANFD_MTU);
    private final CanFrame frame = new CanFrame();
    private volatile CanBus.@Nullable Listener listener;
    private volatile CanBus.State level;
    private volatile @Nullable HardwareException failure;

    /** Since when frames may have been waiting, while {@link #backlog} holds. */
    private volatile long emptied;

    private boolean backlog = true;
    private boolean started;

    Receiver(Kernel kernel, int fd, String name, CanBus.State level, long emptied) {
        this.kernel = kernel;
        this.fd = fd;
        this.level = level;
        this.emptied = emptied;
        waiter = new Waiter(kernel, fd, Waiter.POLLIN);
        thread = new Thread(() -> run(name), "backplane-can-" + name);
        thread.setDaemon(true);
    }

    /** Starts reading, unless that has begun. */
    void start() {
        if (!started) {
            started = true;
            thread.start();
        }
    }

    void setListener(CanBus.@Nullable Listener next) {
        listener = next;
    }

    /** Returns what the error frames have said. */
    CanBus.State level() {
        return level;
    }

    /** Returns why nothing more is received, or null. */
    @Nullable
    HardwareException failure() {
        return failure;
    }

    /** Ends the thread, and returns since when frames may be waiting. */
    long stop() {
        waiter.cancel();
        try {
            thread.join(ENDING_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        listener = null;
        if (!started) {
            waiter.close();
        }
        return emptied;
    }

    private void run(String name) {
        try {
            while (!waiter.isCancelled()) {
                int size = kernel.read(fd, raw, SocketCan.CANFD_MTU);
                if (size == -Errno.EAGAIN) {
                    backlog = false;
                    waiter.await(Waiter.FOREVER);
                    emptied = System.nanoTime();
                } else if (size == -SocketCan.ENETDOWN) {
                    // A controller starts afresh when its interface comes up, and sends no error frame to say so.
                    level = CanBus.State.ACTIVE;
                } else if (size != -Errno.EINTR) {
                    take(Errno.check(size, "cannot receive from", name));
                }
            }
        } catch (RuntimeException | Error e) {
            failure = new HardwareException(Kind.GONE, String.valueOf(e.getMessage()), e);
        } finally {
            waiter.close();
        }
    }

    private void take(int size) {
        if (!SocketCan.decode(raw, size, frame)) {
            level = SocketCan.stateAfter(raw, size, level);
            return;
        }
        // The frame that reports a restart can be lost, but a controller that is off the bus receives nothing.
        if (level == CanBus.State.BUS_OFF) {
            level = CanBus.State.ACTIVE;
        }
        CanBus.Listener present = listener;
        if (present != null) {
            present.frame(frame, backlog ? emptied : System.nanoTime());
        }
    }
}
