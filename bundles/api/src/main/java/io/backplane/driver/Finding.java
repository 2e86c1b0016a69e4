package io.backplane.driver;

/**
 * Something that {@code backplane doctor} reports.
 *
 * @param message what was found and, unless all is well, what to do about it
 */
public record Finding(Level level, String message) {
    /** How much a finding matters. */
    public enum Level {
        OK,
        WARNING,
        ERROR
    }
}
