package io.backplane.core.internal.plan;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The settings of a device or an application as plain text, which outlives the bundle that declared them.
 *
 * @param texts what was written, with defaults from the board, canonical port names and secrets filled in
 * @param meaning each value as it was understood, so that {@code 72} and {@code 0x48} compare equal
 * @param links the canonical names of the ports that each port setting names; none for one that was left out
 * @param uses every port that is named
 * @param controls the ports that are named in order to drive them, not just to show them
 */
public record Choices(
        Map<String, List<String>> texts,
        Map<String, String> meaning,
        Map<String, List<String>> links,
        List<String> uses,
        Set<String> controls) {
    static final Choices NONE = new Choices(Map.of(), Map.of(), Map.of(), Set.of());

    Choices(
            Map<String, List<String>> texts,
            Map<String, String> meaning,
            Map<String, List<String>> links,
            Set<String> controls) {
        this(texts, meaning, links, all(links), controls);
    }

    private static List<String> all(Map<String, List<String>> links) {
        Set<String> uses = new LinkedHashSet<>();
        for (List<String> ports : links.values()) {
            uses.addAll(ports);
        }
        return List.copyOf(uses);
    }

    /** Returns whether the wiring now asks for something else. A new driver's own settings and defaults are no edit. */
    public boolean areEditsOf(Choices earlier) {
        return !texts.equals(earlier.texts) && !meaning.equals(earlier.meaning);
    }

    /** Returns the {@link #controls} in the order written. */
    public List<String> driven() {
        return controls.isEmpty()
                ? List.of()
                : uses.stream().filter(controls::contains).toList();
    }

    @Override
    public String toString() {
        return "settings " + texts.keySet();
    }
}
