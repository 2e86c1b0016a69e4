package io.backplane.bus.linux.gpio.internal;

import io.backplane.linux.Waiter;
import io.backplane.port.EdgeListener;
import java.time.Duration;

/** Turns samples of a line into edges. A level counts once it has been steady for the debounce time. */
final class Debouncer {
    private final long steadyNanos;
    private final EdgeListener listener;
    private volatile boolean level;
    private boolean sampled;
    private long changedAt;
    private int lost;

    Debouncer(Duration debounce, boolean level, EdgeListener listener) {
        this.steadyNanos = debounce.toNanos();
        this.listener = listener;
        this.level = level;
        this.sampled = level;
    }

    /** Returns the last level that counted. */
    boolean level() {
        return level;
    }

    /** Returns how soon the line must be sampled again even if it does not move. */
    long nanosUntilDue(long now) {
        return sampled == level ? Waiter.FOREVER : Math.max(0, changedAt + steadyNanos - now);
    }

    /** Takes an edge that may have waited in a queue, so that the level before it has been steady for long enough. */
    void edge(boolean high, long nanoTime) {
        if (nanosUntilDue(nanoTime) == 0) {
            sample(sampled, false, changedAt + steadyNanos);
        }
        sample(high, true, nanoTime);
    }

    /** Takes a sample. {@code moved} says that the kernel saw an edge since the last one. */
    void sample(boolean high, boolean moved, long now) {
        if (moved && high == sampled && steadyNanos == 0) {
            lost += 2;
        }
        if (moved || high != sampled) {
            sampled = high;
            changedAt = now;
        }
        if (sampled != level && now - changedAt >= steadyNanos) {
            level = sampled;
            listener.edge(sampled, now, lost);
            lost = 0;
        }
    }
}
