package io.backplane.launcher;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How long bundles get for something. Machines differ a hundredfold, so each limit is a multiple of the time that this
 * one took to make a framework and resolve its bundles, which runs none of their code.
 */
enum Allowance {
    /** To start, and to apply the wiring. */
    BOOT(30, 12),
    /** To start for one command, which somebody is waiting for. */
    COMMAND(10, 8),
    /** To set the outputs safe after a fault. */
    LAST_STOP(15, 3);

    /** The service's TimeoutStartSec must stay well above this. */
    private static final Duration LONGEST = Duration.ofMinutes(4);

    /** The longest so far: a later framework finds Felix compiled, but loads its bundles' classes afresh. */
    private static final AtomicLong GROUNDWORK = new AtomicLong();

    private final long leastSeconds;
    private final int factor;

    Allowance(long leastSeconds, int factor) {
        this.leastSeconds = leastSeconds;
        this.factor = factor;
    }

    static void measured(long nanos) {
        GROUNDWORK.set(Math.max(GROUNDWORK.get(), nanos));
    }

    Duration limit() {
        Long given = this == LAST_STOP ? null : Long.getLong("backplane.boot.seconds");
        long scaled = Duration.ofNanos(GROUNDWORK.get() * factor).toSeconds();
        return Duration.ofSeconds(
                given != null ? given : Math.min(LONGEST.toSeconds(), Math.max(leastSeconds, scaled)));
    }
}
