package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.Faults;
import io.backplane.port.HardwareException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Lets one thread at a time into a device, in order of arrival. A call that hangs keeps its gate for good, so the gate
 * is abandoned and the device gets a new one.
 *
 * <p>A call reads no clock, which is a system call on some boards. It counts itself, and the supervisor adds up the
 * time for which it sees the same count.
 */
final class Gate {
    private static final long ABANDONED = Long.MIN_VALUE;

    private final String device;
    private final FairLock lock = new FairLock();
    /** Odd during a call, negative once abandoned. */
    private final AtomicLong visit = new AtomicLong();

    private final boolean application;

    /** For whom the holder keeps the gate between calls. */
    private volatile @Nullable User lockedFor;

    private volatile boolean stepping;
    private int locks;
    private boolean warned;

    private volatile @Nullable Session session;
    private volatile @Nullable Caller holder;
    private volatile String doing = "";
    private volatile long allowance;
    private volatile @Nullable Handle<?> through;
    private int holds;
    private int depth;
    private long seen;
    private long spent;

    Gate(String device, boolean application, @Nullable Session session) {
        this.application = application;
        this.device = device;
        this.session = session;
    }

    String device() {
        return device;
    }

    @Nullable
    Session session() {
        return session;
    }

    /** Returns the session that a caller was admitted to. */
    Session open() {
        return Objects.requireNonNull(session);
    }

    void setSession(@Nullable Session session) {
        this.session = session;
    }

    boolean isApplication() {
        return application;
    }

    /** Keeps the gate, which the thread holds, past the end of the call. */
    void locked() {
        lock.relock();
        holds++;
        locks++;
    }

    /** Says whose end frees the gate. That is the user of the outermost lock. */
    void lockedFor(User user) {
        if (locks == 1) {
            lockedFor = user;
        }
    }

    /** Notes that a lock is being undone. The gate stays held until the next release. */
    void unlocked() {
        if (--locks == 0) {
            lockedFor = null;
        }
    }

    /** Says whether the call is a step, whose waits for other devices count against it. */
    void setStepping(boolean stepping) {
        this.stepping = stepping;
    }

    boolean isVerifying() {
        return doing.equals("verify");
    }

    boolean isStepping() {
        return stepping;
    }

    /** Waits for the gate. An interrupt ends the wait early and stays pending, but does not keep a free gate shut. */
    boolean acquire(Caller caller, long nanos) {
        if (!lock.tryLock(nanos)) {
            return false;
        }
        holds++;
        holder = caller;
        return true;
    }

    void release() {
        if (--holds == 0) {
            holder = null;
        }
        lock.unlock();
    }

    boolean isMine() {
        return lock.isMine();
    }

    String holderName() {
        Caller caller = holder;
        Thread thread = caller == null ? null : caller.get();
        return thread != null
                ? "thread " + thread.getName()
                : caller == null ? "another thread" : "a thread that has ended";
    }

    /** Returns where the holder is, as {@link Faults#place} does. */
    String holderPlace() {
        Caller caller = holder;
        Thread thread = caller == null ? null : caller.get();
        return thread == null ? "" : Faults.place(thread.getStackTrace());
    }

    /** Returns the caller that has acquired the gate. Only its own thread may ask. */
    Caller caller() {
        return Objects.requireNonNull(holder);
    }

    /** Starts a call, with the gate acquired. {@link #leave} ends both. */
    void begin(@Nullable Handle<?> handle, String what, long nanos) {
        caller().push(this);
        if (depth++ == 0) {
            through = handle;
            doing = what;
            allowance = nanos;
            visit.incrementAndGet();
        }
    }

    /** Starts the next step of a call, with its own allowance. */
    void step(String what, long nanos) {
        if (visit.addAndGet(2) < 0) {
            throw givenUp();
        }
        doing = what;
        allowance = nanos;
    }

    /** Ends a call. If it was given up meanwhile, this closes the device that it was left with, and fails. */
    void leave() {
        String forgotten = caller().unlockLeftovers();
        if (forgotten != null && !warned) {
            warned = true;
            LoggerFactory.getLogger(Gate.class)
                    .warn(
                            "{} left {} locked in {}, and it has been freed; unlock in a finally block",
                            device,
                            forgotten,
                            doing);
        }
        caller().pop();
        if (--depth == 0 && visit.incrementAndGet() < 0) {
            throw leaveLate();
        }
        release();
    }

    private HardwareException leaveLate() {
        try {
            synchronized (this) {
                Thread.interrupted();
            }
            Session orphan = session;
            session = null;
            if (orphan != null) {
                orphan.close();
            }
            return givenUp();
        } finally {
            release();
        }
    }

    private HardwareException givenUp() {
        return new HardwareException(HardwareException.Kind.TIMEOUT, device + ": " + hangCause());
    }

    String hangCause() {
        return (doing.equals("step") ? "its step took" : "the driver hung in " + doing + " for") + " more than "
                + Faults.time(allowance);
    }

    /** Returns the handle of the latest call. */
    @Nullable
    Handle<?> through() {
        return through;
    }

    /** Adds the time since the supervisor last looked, and returns how many allowances the call has used up. */
    long overdue(long elapsed) {
        long now = visit.get();
        Caller caller = holder;
        if (now != seen || now % 2 == 0 || caller == null) {
            seen = now;
            spent = 0;
        } else if (stepping || caller.runningIn() == this || caller.isLost()) {
            spent += elapsed;
        }
        return spent / Math.max(allowance, 1);
    }

    /** Returns whether the gate is locked, between calls, by a thread or for a user that will not unlock it. */
    boolean isOrphaned() {
        Caller caller = holder;
        User user = lockedFor;
        return seen % 2 == 0 && caller != null && (caller.isLost() || (user != null && user.hasEnded()));
    }

    /** Gives up on what the supervisor last saw, unless that has just ended. */
    synchronized boolean abandon(boolean interrupt) {
        Caller caller = holder;
        if (seen < 0 || !visit.compareAndSet(seen, ABANDONED)) {
            return false;
        }
        Thread thread = caller == null ? null : caller.get();
        if (interrupt && thread != null) {
            thread.interrupt();
        }
        return true;
    }

    boolean isAbandoned() {
        return visit.get() < 0;
    }

    boolean isHeld() {
        return lock.isLocked();
    }
}
