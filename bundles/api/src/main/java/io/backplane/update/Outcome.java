package io.backplane.update;

import java.time.Instant;
import java.util.List;
import java.util.Locale;

/**
 * What came of an install, a rollback, or a start that had to fall back. Only the platform makes one, and it may gain
 * components.
 *
 * @param source who asked, from {@link Options#source}; {@code rollback} and {@code start-up} are the platform's own
 * @param ticket from {@link Options#ticket}
 * @param release the {@link Release#id} that it led or would have led to; empty if it did not get that far
 * @param label the package's name, or empty if it was not read
 * @param reason why it failed; otherwise empty
 * @param changes a line for each bundle, wiring, device and application that changes
 * @param restart whether it takes a restart of the platform
 * @param time by the unit's clock, which may be wrong; nothing depends on it
 */
public record Outcome(
        Result result,
        String source,
        String ticket,
        String release,
        String label,
        String reason,
        List<String> changes,
        boolean restart,
        Instant time) {
    /** How a move ended. Results may be added; {@link #isSuccess} covers them all. */
    public enum Result {
        /** The release is current. */
        COMMITTED,
        /** The package is already installed. */
        UNCHANGED,
        /** A dry run found nothing wrong. Dry runs are not in the history. */
        CHECKED,
        /** The release is on probation, or about to be after a restart. */
        PENDING,
        /** Another move is under way, so try again later. This is not in the history. */
        BUSY,
        /** Nothing was changed. */
        REFUSED,
        /** The release failed, and an earlier one runs. */
        ROLLED_BACK;

        /** Returns whether the move is over and did what was asked. */
        public boolean isSuccess() {
            return this == COMMITTED || this == UNCHANGED || this == CHECKED;
        }

        /** Returns the result in words, such as {@code rolled back}. */
        public String words() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** Returns the result, the release and the reason, for people. */
    public String summary() {
        return result.words()
                + (release.isEmpty() ? "" : ": release " + release)
                + (label.isEmpty() ? "" : " (" + label + ")")
                + (reason.isEmpty() ? "" : ": " + reason);
    }
}
