package io.backplane.platform;

/**
 * Something wrong in a wiring.
 *
 * @param line counted from 1, or 0 if it concerns the whole file
 * @param message the cause and a suggestion
 */
public record Problem(String file, int line, String message) {
    @Override
    public String toString() {
        return file + (line > 0 ? ":" + line : "") + ": " + message;
    }
}
