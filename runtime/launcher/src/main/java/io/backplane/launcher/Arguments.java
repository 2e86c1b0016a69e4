package io.backplane.launcher;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The few options that are needed before there is a framework, and with it a real parser. */
final class Arguments {
    private final List<String> rest;

    Arguments(List<String> args) {
        rest = new ArrayList<>(args);
    }

    /** Removes {@code option VALUE} or {@code option=VALUE}, and returns the last value. */
    Optional<String> take(String option) {
        String value = null;
        int i = 0;
        while (i < rest.size() && !rest.get(i).equals("--")) {
            if (rest.get(i).startsWith(option + "=")) {
                value = rest.remove(i).substring(option.length() + 1);
            } else if (rest.get(i).equals(option)) {
                rest.remove(i);
                value = i < rest.size() && !rest.get(i).startsWith("--") ? rest.remove(i) : "";
            } else {
                i++;
            }
        }
        if (value != null && value.isEmpty()) {
            throw new UsageException(option + " needs a value.");
        }
        return Optional.ofNullable(value);
    }

    Optional<Path> takePath(String option) {
        Optional<String> value = take(option);
        return value.isEmpty()
                ? Optional.empty()
                : Optional.of(Path.of(value.get()).toAbsolutePath());
    }

    boolean takeFlag(String option) {
        return rest.removeAll(List.of(option));
    }

    List<String> rest() {
        return List.copyOf(rest);
    }
}
