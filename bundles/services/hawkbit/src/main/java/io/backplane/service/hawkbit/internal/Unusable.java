package io.backplane.service.hawkbit.internal;

/** An action cannot be carried out, and trying again would not help. The message goes to the server. */
final class Unusable extends Exception {
    private static final long serialVersionUID = 1L;

    Unusable(String reason) {
        super(reason);
    }
}
