package io.backplane.core.internal.claim;

import io.backplane.platform.Claim;

/** What an output rests at when nothing claims it. {@link Claims} guards it. */
final class Rest {
    private Claim.Level level = Claim.Level.INITIAL;
    private String owner = Claims.WIRING;
    private double value = Double.NaN;
    private long since;

    void moveTo(Claim.Level nextLevel, String nextOwner, double nextValue, long now) {
        level = nextLevel;
        owner = nextOwner;
        value = nextValue;
        since = now;
    }

    void inherit(Rest earlier) {
        moveTo(earlier.level, earlier.owner, earlier.value, earlier.since);
    }

    Claim.Level level() {
        return level;
    }

    double value() {
        return value;
    }

    long since() {
        return since;
    }

    Bid describe() {
        return new Bid(level, owner, value, since);
    }
}
