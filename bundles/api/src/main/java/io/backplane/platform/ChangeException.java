package io.backplane.platform;

/** A wiring or a set of bundles was refused, and what ran before still runs. The message has a line for each cause. */
public final class ChangeException extends Exception {
    private static final long serialVersionUID = 1L;

    /** Reports the causes. */
    public ChangeException(String message) {
        super(message);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
