package io.backplane.service.uplink;

import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.Logger;

/** A run of failures: says how long to back off, and logs each cause once. It is not thread-safe. */
public final class Outage {
    private static final int MAX_CAUSES = 5;

    private final Logger log;
    private final String peer;
    private final Duration longest;
    private final Set<String> causes = new HashSet<>();
    private int failures;

    /** Tracks the link to {@code peer}, backing off from one second to {@code longest}. */
    public Outage(Logger log, String peer, Duration longest) {
        this.log = log;
        this.peer = peer;
        this.longest = longest;
    }

    /** Notes a failure, and returns how long to wait before the next attempt. */
    public Duration failed(Throwable failure) {
        String cause = describe(failure);
        if (causes.size() < MAX_CAUSES && causes.add(cause)) {
            log.warn("{}: {}; trying again in the background", peer, cause);
        }
        Duration wait = Duration.ofSeconds(1L << Math.min(failures++, 30));
        return spread(wait.compareTo(longest) < 0 ? wait : longest, 0.5);
    }

    /** Notes that the link works at times: the back-off starts again, and the log stays quiet. */
    public void eased() {
        failures = 0;
    }

    /** Notes that the link works. */
    public void over() {
        if (!causes.isEmpty()) {
            log.info("{}: working again", peer);
        }
        failures = 0;
        causes.clear();
    }

    /** Shortens a wait by up to {@code fraction}, so that a fleet that booted together does not call together. */
    public static Duration spread(Duration wait, double fraction) {
        return Duration.ofMillis((long)
                (wait.toMillis() * (1 - fraction * ThreadLocalRandom.current().nextDouble())));
    }

    /** Returns a failure and its root cause in one line. */
    public static String describe(Throwable failure) {
        Throwable root = failure;
        for (Throwable cause = root.getCause(); cause != null; cause = cause.getCause()) {
            root = cause;
        }
        String outer = line(failure);
        return outer.contains(line(root)) ? outer : outer + ": " + line(root);
    }

    private static String line(Throwable failure) {
        String message = failure.getMessage();
        if (message == null) {
            return failure.getClass().getSimpleName();
        }
        if (failure instanceof UnknownHostException) {
            return "unknown host " + message;
        }
        return (failure instanceof AccessDeniedException ? message + ": permission denied" : message)
                .replaceAll("\\p{Cntrl}+", " ");
    }
}
