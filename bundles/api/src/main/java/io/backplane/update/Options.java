package io.backplane.update;

import java.time.Duration;

/** How to install. It is immutable. */
public final class Options {
    private static final int TEXT_LIMIT = 200;

    private final String source;
    private final String ticket;
    private final Duration probation;
    private final boolean downgrade;
    private final boolean dryRun;

    private Options(String source, String ticket, Duration probation, boolean downgrade, boolean dryRun) {
        this.source = source;
        this.ticket = ticket;
        this.probation = probation;
        this.downgrade = downgrade;
        this.dryRun = dryRun;
    }

    /**
     * Returns the defaults: no ticket, 30 s of probation and no downgrade.
     *
     * @param source who asks, for the history, such as {@code dashboard}; only 200 characters are kept
     */
    public static Options from(String source) {
        String kept = source.substring(0, Math.min(source.length(), TEXT_LIMIT));
        return new Options(kept, "", Duration.ofSeconds(30), false, false);
    }

    /**
     * Names the attempt for {@link Updater#outcome}, in up to 200 characters.
     *
     * @throws IllegalArgumentException if it is longer
     */
    public Options withTicket(String ticket) {
        if (ticket.length() > TEXT_LIMIT) {
            throw new IllegalArgumentException("a ticket has at most " + TEXT_LIMIT + " characters");
        }
        return new Options(source, ticket, probation, downgrade, dryRun);
    }

    /**
     * Sets how long everything that was healthy must stay so, from zero to a day.
     *
     * @throws IllegalArgumentException if it is outside that
     */
    public Options withProbation(Duration probation) {
        if (probation.isNegative() || probation.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException("probation lasts from 0 s to 24 h");
        }
        return new Options(source, ticket, probation, downgrade, dryRun);
    }

    /** Accepts a package that is older than what is installed. */
    public Options withDowngrade(boolean downgrade) {
        return new Options(source, ticket, probation, downgrade, dryRun);
    }

    /** Makes every check and changes nothing. */
    public Options withDryRun(boolean dryRun) {
        return new Options(source, ticket, probation, downgrade, dryRun);
    }

    /** Returns who asks. */
    public String source() {
        return source;
    }

    /** Returns the attempt's name, or an empty text. */
    public String ticket() {
        return ticket;
    }

    /** Returns the length of probation. */
    public Duration probation() {
        return probation;
    }

    /** Returns whether an older package is accepted. */
    public boolean downgrade() {
        return downgrade;
    }

    /** Returns whether nothing is to change. */
    public boolean dryRun() {
        return dryRun;
    }
}
