package io.backplane.linux;

/** Waits for one descriptor, in a way that another thread can cut short. One thread waits at a time. */
public final class Waiter implements AutoCloseable {
    public static final int POLLIN = 0x01;
    public static final int POLLPRI = 0x02;
    public static final int POLLOUT = 0x04;
    public static final int POLLERR = 0x08;
    public static final int POLLHUP = 0x10;
    public static final int POLLNVAL = 0x20;

    /** The timeout that never passes. */
    public static final long FOREVER = Long.MAX_VALUE;

    static final int POLLFD_SIZE = 8;
    static final int POLLFD_EVENTS = 4;
    static final int POLLFD_REVENTS = 6;

    private final Kernel kernel;
    private final Buffer set = new Buffer(2 * POLLFD_SIZE);
    private final int alarm;
    private volatile boolean cancelled;
    private boolean closed;

    /** Prepares to wait for {@code events} on a descriptor, which stays the caller's. */
    public Waiter(Kernel kernel, int fd, int events) {
        this.kernel = kernel;
        alarm = Errno.check(kernel.eventfd(), "cannot make", "an event counter");
        set.putInt(0, fd);
        set.putShort(POLLFD_EVENTS, events);
        set.putInt(POLLFD_SIZE, alarm);
        set.putShort(POLLFD_SIZE + POLLFD_EVENTS, POLLIN);
    }

    /** Returns the events that occurred, or 0 after the timeout, a signal or {@link #cancel}. */
    public int await(long nanos) {
        int millis = nanos == FOREVER
                ? -1
                : (int) Math.min(Integer.MAX_VALUE, Math.max(0, (nanos - 1) / 1_000_000 + Long.signum(nanos)));
        int ready = kernel.poll(set, 2, millis);
        if (ready == -Errno.EINTR || cancelled) {
            return 0;
        }
        Errno.check(ready, "cannot wait for", "a descriptor");
        return set.getShort(POLLFD_REVENTS);
    }

    /** Ends the wait that is under way and every later one. */
    public synchronized void cancel() {
        if (!cancelled && !closed) {
            cancelled = true;
            Buffer one = new Buffer(Long.BYTES);
            one.putLong(0, 1);
            kernel.write(alarm, one, Long.BYTES);
        }
    }

    /** Returns whether {@link #cancel} was called. */
    public boolean isCancelled() {
        return cancelled;
    }

    /** Frees this waiter, on which nobody may be waiting. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            cancelled = true;
            kernel.close(alarm);
        }
    }
}
