package io.backplane.logging;

import java.time.Instant;
import org.slf4j.event.Level;

/**
 * One message. It holds only text, since a kept Throwable would pin the bundle that threw it.
 *
 * @param number its place in this run's log, counted from 1
 * @param trace the stack trace, or empty
 */
public record Entry(long number, Instant time, Level level, String logger, String message, String trace) {
    /** Returns the entry as it is printed, without its trace. Lines after the first are indented. */
    public String line() {
        String name = level.name();
        return Instant.ofEpochSecond(time.getEpochSecond()).toString().replace("Z", ".")
                + String.valueOf(1000 + time.toEpochMilli() % 1000).substring(1) + "Z " + name
                + " ".repeat(6 - name.length()) + logger.substring(logger.lastIndexOf('.') + 1) + ": "
                + message.replace("\n", "\n    ");
    }

    /** Returns {@link #line} followed by the trace, if there is one. */
    public String full() {
        return trace.isEmpty() ? line() : line() + "\n    " + trace.replace("\n", "\n    ");
    }

    int size() {
        return logger.length() + message.length() + trace.length();
    }
}
