package io.backplane.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The deadline of {@code status --wait}, which the client shares with the console. Other commands have none. */
final class Wait {
    private static final String OPTION = "--wait";
    private static final String DEFAULT = "30s";

    private final List<String> others;
    private final @Nullable String written;
    private final @Nullable Duration span;
    private final long began = System.nanoTime();

    private Wait(List<String> others, @Nullable String written) {
        this.others = others;
        this.written = written;
        this.span = written == null ? null : TimeSpan.parse(written).orElse(null);
    }

    static Wait in(List<String> args) {
        List<String> others = new ArrayList<>(args);
        for (int i = 1; i < others.size() && others.get(0).equals("status"); i++) {
            if (others.get(i).startsWith(OPTION + "=")) {
                return new Wait(others, others.remove(i).substring(OPTION.length() + 1));
            } else if (others.get(i).equals(OPTION)) {
                others.remove(i);
                boolean given = i < others.size() && !others.get(i).startsWith("-");
                return new Wait(others, given ? others.remove(i) : DEFAULT);
            }
        }
        return new Wait(others, null);
    }

    /** The console has the words for what is wrong with it. */
    boolean isMalformed() {
        return written != null && span == null;
    }

    boolean isOver() {
        return millisLeft() == 0;
    }

    /** Returns the command line with what is left of the wait. */
    List<String> remaining() {
        List<String> args = new ArrayList<>(others);
        if (written != null) {
            args.add(OPTION + "=" + (span == null ? written : millisLeft() + "ms"));
        }
        return args;
    }

    private long millisLeft() {
        return span == null
                ? 0
                : Math.max(0, span.minusNanos(System.nanoTime() - began).toMillis());
    }
}
