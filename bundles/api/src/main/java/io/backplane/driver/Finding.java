package io.backplane.driver;

/**
 * Something that {@code backplane doctor} reports.
 *
 * @param message what was found and, unless all is well, what to do about it
 * @param present whether the device is known to be there, so that the wiring's advice on enabling it is left out
 */
public record Finding(Level level, String message, boolean present) {
    /** A finding that does not say whether the device is there. */
    public Finding(Level level, String message) {
        this(level, message, false);
    }

    /** How much a finding matters. */
    public enum Level {
        OK,
        WARNING,
        ERROR
    }
}
