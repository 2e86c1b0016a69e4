package io.backplane.bus.linux.gpio.internal;

import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Kernel;
import io.backplane.linux.Waiter;
import io.backplane.port.EdgeListener;
import io.backplane.port.Subscription;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the kernel's queue of one line's edges, and counts the ones that it dropped. */
final class EdgeQueue {
    /** Edges that the kernel holds while nobody reads; it drops the oldest. */
    static final int LENGTH = 1024;

    private static final int BATCH = 16;

    /** A predecessor's listener that left longer ago than this did not leave for the swap. */
    private static final Duration SWAP = Duration.ofMinutes(2);

    private final Kernel kernel;
    private final int fd;
    private final String line;
    private final Buffer events = new Buffer(BATCH * GpioV2.EVENT_SIZE);
    private int sequence;
    private boolean inherited;
    private @Nullable Boolean reported;
    private volatile long heardUntil;
    private volatile boolean gone;
    private @Nullable Subscription subscription;

    /** {@code notes} is empty, or what a predecessor's {@link #handOver} returned. */
    EdgeQueue(Kernel kernel, int fd, String line, List<Long> notes) {
        this.kernel = kernel;
        this.fd = fd;
        this.line = line;
        if (!notes.isEmpty()) {
            sequence = notes.get(0).intValue();
            heardUntil = notes.get(1);
            inherited = true;
            reported = notes.size() > 2 ? notes.get(2) != 0 : null;
        }
    }

    /** A listener that carries on from a predecessor gets what was queued meanwhile; a new one starts afresh. */
    Subscription listen(EdgeListener listener) {
        stop();
        if (!inherited || System.nanoTime() - heardUntil > SWAP.toNanos()) {
            skipQueued();
        }
        inherited = false;
        return start(waiter -> {
            if (waiter.await(Waiter.FOREVER) != 0) {
                deliver(listener);
            }
        });
    }

    /** Drops what is queued, and gives a debouncer the present level and every later edge, with the kernel's time. */
    Subscription feed(Debouncer debouncer, BooleanSupplier level) {
        stop();
        skipQueued();
        inherited = false;
        debouncer.sample(level.getAsBoolean(), false, System.nanoTime());
        EdgeListener raw = (high, nanoTime, lost) -> debouncer.edge(high, nanoTime);
        return start(waiter -> {
            if (waiter.await(debouncer.nanosUntilDue(System.nanoTime())) != 0) {
                deliver(raw);
            } else if (!waiter.isCancelled()) {
                debouncer.sample(level.getAsBoolean(), false, System.nanoTime());
            }
        });
    }

    /** Returns the level that a predecessor's debouncer last reported to a listener. */
    @Nullable
    Boolean inheritedLevel() {
        return System.nanoTime() - heardUntil > SWAP.toNanos() ? null : reported;
    }

    void bequeath(@Nullable Boolean level) {
        reported = level;
    }

    private Subscription start(Consumer<Waiter> step) {
        EdgeThread thread = new EdgeThread(line, new Waiter(kernel, fd, Waiter.POLLIN), step);
        AtomicBoolean open = new AtomicBoolean(true);
        subscription = () -> {
            thread.close();
            if (open.getAndSet(false)) {
                heardUntil = System.nanoTime();
            }
        };
        return subscription;
    }

    void stop() {
        if (subscription != null) {
            subscription.close();
            subscription = null;
        }
    }

    List<Long> handOver() {
        stop();
        return reported == null
                ? List.of((long) sequence, heardUntil)
                : List.of((long) sequence, heardUntil, reported ? 1L : 0L);
    }

    boolean isGone() {
        return gone;
    }

    private void skipQueued() {
        try (Waiter waiter = new Waiter(kernel, fd, Waiter.POLLIN)) {
            for (int batch = 0; batch < LENGTH / BATCH && waiter.await(0) != 0; batch++) {
                deliver((level, nanoTime, lost) -> {});
            }
        }
    }

    private void deliver(EdgeListener listener) {
        int length = kernel.read(fd, events, events.size());
        if (length == -Errno.EINTR || length == -Errno.EAGAIN) {
            return;
        }
        gone |= length == -Errno.ENODEV;
        Errno.check(length, "cannot read", line);
        for (int at = 0; at < length; at += GpioV2.EVENT_SIZE) {
            int next = events.getInt(at + GpioV2.EVENT_SEQUENCE);
            int lost = Math.max(0, next - sequence - 1);
            sequence = next;
            // The kernel stamps edges with CLOCK_MONOTONIC, as System.nanoTime does.
            listener.edge(
                    events.getInt(at + GpioV2.EVENT_ID) == GpioV2.GPIO_V2_LINE_EVENT_RISING_EDGE,
                    events.getLong(at),
                    lost);
        }
    }
}
