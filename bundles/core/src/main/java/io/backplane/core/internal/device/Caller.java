package io.backplane.core.internal.device;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** One thread's path through the gates: from an application into a chip, and from there into its bus. */
final class Caller {
    private static final ThreadLocal<Caller> CURRENT = ThreadLocal.withInitial(Caller::new);

    private final Thread thread = Thread.currentThread();
    private final ArrayDeque<Gate> path = new ArrayDeque<>();
    private volatile @Nullable Gate runningIn;
    private boolean replacing;

    static Caller current() {
        return CURRENT.get();
    }

    Thread thread() {
        return thread;
    }

    void push(Gate gate) {
        path.addLast(gate);
        runningIn = gate;
    }

    void pop() {
        path.removeLast();
        runningIn = path.peekLast();
    }

    /** Says whether the thread waits at a gate, which is no fault of the device that it is in. */
    void setWaiting(boolean waiting) {
        runningIn = waiting ? null : path.peekLast();
    }

    /** Returns the gate of the device whose code the thread is running. Any thread may ask. */
    @Nullable
    Gate runningIn() {
        return runningIn;
    }

    /** Returns the name of the device that the thread is in, or nothing. */
    String device() {
        Gate gate = path.peekLast();
        return gate == null ? "" : gate.device();
    }

    /** Returns whether the thread is closing or opening a device. */
    boolean isReplacing() {
        return replacing;
    }

    void setReplacing(boolean replacing) {
        this.replacing = replacing;
    }

    /** Returns whether the thread has ended, or hangs in a call that was given up. Any thread may ask. */
    boolean isLost() {
        Gate gate = runningIn;
        return !thread.isAlive() || (gate != null && gate.isAbandoned());
    }
}
