package io.backplane.core.internal.wiring;

import io.backplane.platform.Problem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects what is wrong with a wiring, so that all of it is reported at once. */
public final class Problems {
    private static final int LIMIT = 200;

    private final Set<Problem> problems = new LinkedHashSet<>();
    private final List<Problem> warnings = new ArrayList<>();

    /** Reports something that keeps the wiring from running. */
    public void add(Place place, String message) {
        if (problems.size() < LIMIT) {
            problems.add(new Problem(place.file(), place.line(), printable(message)));
        } else if (problems.size() == LIMIT) {
            problems.add(new Problem(place.file(), 0, "only the first " + LIMIT + " problems are listed"));
        }
    }

    /** Reports an assumption. */
    public void warn(Place place, String message) {
        warnings.add(new Problem(place.file(), place.line(), printable(message)));
    }

    /** Takes over what another collector holds. */
    public void addAll(Problems other) {
        problems.addAll(other.problems);
        warnings.addAll(other.warnings);
    }

    /** Returns advice on a word that is none of the candidates, unless it would never be shown. */
    public String suggest(String word, Collection<String> candidates) {
        return isFull() ? "" : Spelling.suggest(word, candidates);
    }

    /** Returns whether further problems would never be shown. */
    public boolean isFull() {
        return problems.size() >= LIMIT;
    }

    /** Returns how many problems there are. */
    public int count() {
        return problems.size();
    }

    /** Returns the problems by file and line. */
    public List<Problem> problems() {
        List<Problem> sorted = new ArrayList<>(problems);
        if (!sorted.isEmpty()) {
            sorted.sort(Comparator.comparing(Problem::file).thenComparingInt(Problem::line));
        }
        return List.copyOf(sorted);
    }

    /** Returns the warnings in the order given. */
    public List<Problem> warnings() {
        return List.copyOf(warnings);
    }

    /** Messages quote the file and go to terminals and logs, so control characters must not pass. */
    private static String printable(String message) {
        return (message.length() > 600 ? message.substring(0, 600) + "..." : message).replaceAll("\\p{Cc}", "?");
    }
}
