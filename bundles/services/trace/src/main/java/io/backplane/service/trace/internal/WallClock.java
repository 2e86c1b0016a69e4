package io.backplane.service.trace.internal;

import java.time.Instant;

/** Dates monotonic times from one pair of readings, so that setting the clock cannot reorder a trace. */
record WallClock(Instant instant, long nanoTime) {
    static WallClock now() {
        return new WallClock(Instant.now(), System.nanoTime());
    }

    Instant at(long time) {
        return instant.plusNanos(time - nanoTime);
    }
}
