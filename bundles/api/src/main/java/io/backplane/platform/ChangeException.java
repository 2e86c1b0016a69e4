package io.backplane.platform;

/** A wiring or a set of bundles was refused, and what ran before still runs. The message has a line for each cause. */
public final class ChangeException extends Exception {
    private static final long serialVersionUID = 1L;

    private final boolean needsRestart;

    /** Reports the causes. */
    public ChangeException(String message) {
        this(message, false);
    }

    private ChangeException(String message, boolean needsRestart) {
        super(message);
        this.needsRestart = needsRestart;
    }

    /** Reports a change that may be sound, but cannot be made while the framework runs. */
    public static ChangeException restartNeeded(String message) {
        return new ChangeException(message, true);
    }

    /** Returns whether the change was refused only because it takes a restart. */
    public boolean needsRestart() {
        return needsRestart;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
