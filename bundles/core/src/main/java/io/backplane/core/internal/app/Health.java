package io.backplane.core.internal.app;

import io.backplane.platform.State;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An application's state, and the cause unless it is up. */
public record Health(State state, String cause) {
    /** All is well. */
    public static final Health UP = new Health(State.UP, "");

    /** Returns whether it is running its loop, well or not. */
    boolean isRunning() {
        return state == State.UP || state == State.DEGRADED;
    }

    Health orWorse(@Nullable Health other) {
        return other != null && (other.state == State.FAILED || state == State.UP) ? other : this;
    }

    Optional<String> reason() {
        return cause.isEmpty() ? Optional.empty() : Optional.of(cause);
    }
}
