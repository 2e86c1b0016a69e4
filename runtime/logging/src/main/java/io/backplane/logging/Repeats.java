package io.backplane.logging;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.event.Level;

/**
 * Holds back a message that keeps coming. The first few pass; then one passes, with a count, at intervals that double
 * from a minute to an hour. Not thread-safe.
 */
final class Repeats {
    static final int FREE = 5;
    private static final int MAX_MESSAGES = 128;
    private static final long FIRST_NANOS = Duration.ofMinutes(1).toNanos();
    private static final long LAST_NANOS = Duration.ofHours(1).toNanos();

    /** Takes what is to be logged. */
    interface Sink {
        void add(Level level, String logger, String message);
    }

    private static final class Run {
        final Level level;
        final String logger;
        final String message;
        int passed;
        long held;
        long lastPassed;
        long lastSeen;
        long interval = FIRST_NANOS;

        Run(Level level, String logger, String message) {
            this.level = level;
            this.logger = logger;
            this.message = message;
        }
    }

    private final Map<String, Run> runs = new LinkedHashMap<>(16, 0.75f, true);
    private final Sink counts;

    Repeats(Sink counts) {
        this.counts = counts;
    }

    /** Returns whether the message is to be logged as it is. */
    boolean admit(Level level, String logger, String message, long now) {
        String key = logger + ' ' + message;
        Run run = runs.get(key);
        if (run == null || now - run.lastSeen > run.interval) {
            if (run != null) {
                report(run);
            }
            run = new Run(level, logger, message);
            runs.put(key, run);
            if (runs.size() > MAX_MESSAGES) {
                Iterator<Run> eldest = runs.values().iterator();
                report(eldest.next());
                eldest.remove();
            }
        }
        run.lastSeen = now;
        if (run.passed < FREE) {
            run.passed++;
            run.lastPassed = now;
            return true;
        }
        run.held++;
        if (now - run.lastPassed >= run.interval) {
            report(run);
            run.lastPassed = now;
            run.interval = Math.min(2 * run.interval, LAST_NANOS);
        }
        return false;
    }

    /** Logs the count of everything that is held back. */
    void reportAll() {
        runs.values().forEach(this::report);
    }

    private void report(Run run) {
        if (run.held > 0) {
            counts.add(
                    run.level,
                    run.logger,
                    run.message + " (" + run.held + " more " + (run.held == 1 ? "time)" : "times)"));
            run.held = 0;
        }
    }
}
