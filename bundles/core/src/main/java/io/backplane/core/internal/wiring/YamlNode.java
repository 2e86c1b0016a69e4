package io.backplane.core.internal.wiring;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A part of a YAML document. Scalars stay text: only a setting knows what its value means. */
public sealed interface YamlNode {
    /** A value. */
    record Scalar(String text) implements YamlNode {}

    /** A key with nothing after it. */
    record Blank() implements YamlNode {}

    /** A list. */
    record Items(List<YamlNode> items) implements YamlNode {}

    /** Fields by their key in lower case, in the order written. */
    record Mapping(Map<String, Field> fields) implements YamlNode {}

    /** A key as it was written, and its value. */
    record Field(String written, Place place, YamlNode value) {
        /** Returns whether nothing stands below this key. */
        public boolean isEmpty() {
            return value instanceof Blank
                    || (value instanceof Mapping mapping && mapping.fields().isEmpty());
        }

        /** Returns the value if it is a single one, and otherwise reports that. */
        public @Nullable String text(Problems problems) {
            if (value instanceof Scalar scalar) {
                return scalar.text();
            }
            problems.add(place, written + (value instanceof Blank ? " has no value; add one" : " takes one value"));
            return null;
        }

        /** Returns the value or the list of values, and otherwise reports that. */
        public @Nullable List<String> texts(Problems problems) {
            if (value instanceof Blank) {
                problems.add(place, written + " has no value; add one, or remove the key");
                return null;
            }
            List<String> texts = new ArrayList<>();
            for (YamlNode item : value instanceof Items list ? list.items() : List.of(value)) {
                if (!(item instanceof Scalar scalar)) {
                    problems.add(place, written + " takes plain values, not keys or lists of its own");
                    return null;
                }
                texts.add(scalar.text());
            }
            return texts;
        }

        /** Returns the halves of each pair of a list in turn, and otherwise reports that. */
        public @Nullable List<String> pairs(Problems problems) {
            List<String> halves = new ArrayList<>();
            for (YamlNode item : value instanceof Items list ? list.items() : List.of(value)) {
                if (!(item instanceof Items pair
                        && pair.items().size() == 2
                        && pair.items().get(0) instanceof Scalar first
                        && pair.items().get(1) instanceof Scalar second)) {
                    problems.add(
                            place,
                            written + " takes a list of pairs, such as [[1, 10], [2, 20]]; item "
                                    + (halves.size() / 2 + 1) + " is none");
                    return null;
                }
                halves.addAll(List.of(first.text(), second.text()));
            }
            return halves;
        }

        /** Returns the fields below this key, and reports anything else that stands there. */
        public Map<String, Field> fields(Problems problems, String example) {
            if (value instanceof Mapping mapping) {
                return mapping.fields();
            }
            if (!(value instanceof Blank)) {
                problems.add(place, written + " needs keys with values, such as " + example);
            }
            return Map.of();
        }
    }
}
