package io.backplane.core.internal.wiring;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the name that someone probably meant. */
public final class Spelling {
    /** The most names that a message lists. */
    public static final int LISTED = 12;

    private static final int MAX_WORDS = 8;
    private static final Pattern BETWEEN_WORDS = Pattern.compile("\\P{L}+");

    private Spelling() {}

    /** Returns the form in which names are compared. */
    public static String fold(String name) {
        return name.strip().toLowerCase(Locale.ROOT);
    }

    /** Returns "did you mean" with the nearest candidate, or else the first candidates. */
    public static String suggest(String word, Collection<String> candidates) {
        String folded = fold(word);
        if (folded.matches("[0-9]+")) {
            // A bare number is usually that of a pin or a bus.
            List<String> numbered = candidates.stream()
                    .filter(name -> name.endsWith(folded)
                            && name.substring(0, name.length() - folded.length())
                                    .matches(".*[^0-9]"))
                    .sorted(Comparator.comparingInt(String::length))
                    .toList();
            if (!numbered.isEmpty()) {
                return "did you mean one of " + some(numbered) + "?";
            }
        }
        return nearest(folded, candidates)
                .map(nearest -> "did you mean " + nearest + "?")
                .orElse(candidates.isEmpty() ? "there is none to choose from" : "use one of " + some(candidates));
    }

    /** Returns the candidate of which a word may be a slip of the fingers. */
    public static Optional<String> nearest(String word, Collection<String> candidates) {
        String folded = fold(word);
        String nearest = null;
        int least = (folded.length() <= 4 ? 1 : folded.length() <= 6 ? 2 : 3) + 1;
        for (String candidate : candidates) {
            int distance = Math.abs(candidate.length() - folded.length()) < least ? distance(folded, candidate) : least;
            if (distance < least) {
                least = distance;
                nearest = candidate;
            }
        }
        return Optional.ofNullable(nearest);
    }

    /** Returns the candidates that share the most words with a name. A word may be cut short or have a slip in it. */
    public static List<String> related(String name, Collection<String> candidates) {
        List<String> words = words(fold(name)).limit(MAX_WORDS).toList();
        List<String> best = new ArrayList<>();
        long most = 1;
        for (String candidate : candidates) {
            List<String> own = words(candidate).toList();
            long shared = words.stream()
                    .filter(word -> own.stream().anyMatch(other -> other.startsWith(word) || word.equals(other + "s"))
                            || (word.length() > 3 && nearest(word, own).isPresent()))
                    .count();
            if (shared > most) {
                best.clear();
                most = shared;
            }
            if (shared == most) {
                best.add(candidate);
            }
        }
        return best;
    }

    private static Stream<String> words(String name) {
        return Stream.of(BETWEEN_WORDS.split(name, -1)).filter(word -> word.length() > 2);
    }

    /** Lists names, cut short if there are many. */
    public static String some(Collection<String> names) {
        return names.stream().limit(LISTED).collect(Collectors.joining(", "))
                + (names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "");
    }

    /** Counts insertions, deletions, replacements and exchanges of neighbours. */
    private static int distance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int best = Math.min(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = Math.min(best, cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    best = Math.min(best, cost[i - 2][j - 2] + 1);
                }
                cost[i][j] = best;
            }
        }
        return cost[a.length()][b.length()];
    }
}
