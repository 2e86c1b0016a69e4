package io.backplane.store;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which releases a unit has, and what has happened to it. It is immutable, and saved as a whole.
 *
 * @param releases the committed ones, newest first; the installation's own comes after them and is not listed
 * @param counter the last release number given out
 * @param history oldest first
 */
public record Ledger(List<Ref> releases, Optional<Trial> trial, int counter, List<Event> history) {
    /** The id of the installation's own release. */
    public static final String FACTORY = "factory";

    static final Ledger EMPTY = new Ledger(List.of(), Optional.empty(), 0, List.of());

    private static final int RELEASES_KEPT = 3;
    private static final int EVENTS_KEPT = 100;
    private static final int REASON_LIMIT = 2000;

    /** A stored release, by the digest of its document. */
    public record Ref(String id, String label, String sha256) {}

    /**
     * A line of the history.
     *
     * @param result {@code pending}, {@code committed}, {@code unchanged}, {@code refused} or {@code rolled-back}
     */
    public record Event(
            String result,
            String source,
            String ticket,
            String release,
            String label,
            String reason,
            List<String> changes,
            boolean restart,
            Instant time) {
        /** Returns this as one line of JSON. */
        public String json() {
            return LedgerDocument.event(this).build().toString();
        }

        /** Returns this with its result. */
        public Event ended(String result, String reason) {
            String kept = reason.length() > REASON_LIMIT ? reason.substring(0, REASON_LIMIT) + "..." : reason;
            return new Event(result, source, ticket, release, label, kept, changes, restart, Instant.now());
        }
    }

    /**
     * A release that has yet to prove itself.
     *
     * @param releases what {@link Ledger#releases} becomes if it does
     * @param boots how many more starts it gets; a start that finds none left goes back
     * @param well the devices and applications that must stay healthy
     * @param readable the sensors that must stay readable
     */
    public record Trial(
            List<Ref> releases, int boots, Duration probation, List<String> well, List<String> readable, Event event) {}

    /** Returns the id of the first of some releases. */
    public static String idOf(List<Ref> releases) {
        return releases.isEmpty() ? FACTORY : releases.get(0).id();
    }

    /** Returns the releases to keep if a new one is committed. */
    public List<Ref> after(Ref release) {
        return Stream.concat(Stream.of(release), releases.stream())
                .limit(RELEASES_KEPT)
                .toList();
    }

    /** Returns the id for a new release. */
    public String nextId() {
        return Integer.toString(counter + 1);
    }

    /** Puts a release on trial. */
    public Ledger trying(Trial next) {
        int count = idOf(next.releases()).equals(nextId()) ? counter + 1 : counter;
        return new Ledger(releases, Optional.of(next), count, history);
    }

    /** Makes the release on trial current. */
    public Ledger committed() {
        Trial passed = trial.orElseThrow();
        return new Ledger(passed.releases(), Optional.empty(), counter, history)
                .noting(passed.event().ended("committed", ""));
    }

    /** Gives up the release on trial, if there is one. */
    public Ledger rolledBack(String reason) {
        return trial.map(failed -> new Ledger(releases, Optional.empty(), counter, history)
                        .noting(failed.event().ended("rolled-back", reason)))
                .orElse(this);
    }

    /** Adds to the history. */
    public Ledger noting(Event event) {
        List<Event> longer = new ArrayList<>(history);
        longer.add(event);
        return new Ledger(
                releases,
                trial,
                counter,
                List.copyOf(longer.subList(Math.max(0, longer.size() - EVENTS_KEPT), longer.size())));
    }

    /** Returns this with other committed releases. */
    public Ledger with(List<Ref> committed) {
        return new Ledger(List.copyOf(committed), trial, counter, history);
    }

    Ledger notingFallback(String release, String label, String reason) {
        return noting(new Event("", "start-up", "", release, label, "", List.of(), false, Instant.EPOCH)
                .ended("rolled-back", reason));
    }
}
