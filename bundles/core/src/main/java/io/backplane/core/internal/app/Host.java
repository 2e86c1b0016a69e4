package io.backplane.core.internal.app;

import io.backplane.core.internal.plan.AppSpec;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** What makes and reports the components of applications. */
public interface Host {
    /** Has the component of an entry made in the background, and returns what deactivates it within a deadline. */
    Closeable configure(AppSpec app) throws IOException;

    /** Returns how the component of an entry is doing, or nothing if there is none. */
    Optional<Health> probe(AppSpec app);
}
