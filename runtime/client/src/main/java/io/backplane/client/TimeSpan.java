package io.backplane.client;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a time span from a command line where no platform is there to do it. */
public final class TimeSpan {
    private static final Pattern SPAN = Pattern.compile(
            "([0-9]{1,6}(?:\\.[0-9]+)?) ?(ms|s|secs?|seconds?|mins?|minutes?|h|hours?)", Pattern.CASE_INSENSITIVE);

    private TimeSpan() {}

    /** Returns the span for text such as {@code 30s}, {@code 500 ms} or {@code 2min}. */
    public static Optional<Duration> parse(String text) {
        Matcher span = SPAN.matcher(text.strip());
        if (!span.matches()) {
            return Optional.empty();
        }
        String unit = span.group(2).toLowerCase(Locale.ROOT);
        int millis = unit.equals("ms") ? 1 : unit.startsWith("s") ? 1000 : unit.startsWith("m") ? 60_000 : 3_600_000;
        return Optional.of(Duration.ofMillis(Math.round(Double.parseDouble(span.group(1)) * millis)));
    }
}
