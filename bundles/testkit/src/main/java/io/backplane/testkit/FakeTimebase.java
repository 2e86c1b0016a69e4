package io.backplane.testkit;

import io.backplane.driver.Timebase;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Time that moves only when someone sleeps. It starts just below overflow, as {@link System#nanoTime} may. */
public final class FakeTimebase implements Timebase {
    private static final long ORIGIN = Long.MAX_VALUE - 1_000_000;

    private final AtomicLong now = new AtomicLong(ORIGIN);

    @Override
    public long nanoTime() {
        return now.get();
    }

    @Override
    public void sleep(Duration time) {
        now.addAndGet(Math.max(0, time.toNanos()));
    }

    /** Returns how much time has passed. */
    public Duration elapsed() {
        return Duration.ofNanos(now.get() - ORIGIN);
    }
}
