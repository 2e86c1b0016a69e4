package io.backplane.core.internal.device;

/** Decides when a failed device is tried again. */
final class BackOff {
    private static final long FIRST = 100_000_000;
    private static final long LONGEST = 2_000_000_000;

    private int strikes;
    private long due;

    /** Forgets earlier failures. */
    void reset() {
        strikes = 0;
    }

    /** Returns whether the device has not failed lately, and so is reopened at once. */
    boolean isClean() {
        return strikes == 0;
    }

    /** Notes a failure that took {@code cost} to find. Retries take at most a fifth of a shared bus's time. */
    void strike(long cost) {
        long pause = Math.min(LONGEST, FIRST << Math.min(Math.max(strikes - 1, 0), 8));
        strikes = Math.min(strikes + 1, 100);
        due = System.nanoTime() + Math.max(pause, Math.min(4 * cost, 10 * LONGEST));
    }

    boolean isDue() {
        return System.nanoTime() - due >= 0;
    }
}
