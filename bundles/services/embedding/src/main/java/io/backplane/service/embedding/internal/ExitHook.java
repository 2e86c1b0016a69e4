package io.backplane.service.embedding.internal;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import org.slf4j.LoggerFactory;

/** Stops the core as the JVM shuts down, since a host such as Equinox lets a signal end it with its bundles running. */
final class ExitHook {
    /** Whoever called {@code System.exit} may hold a lock of the framework's, and the process must still end. */
    private static final Duration LIMIT = Duration.ofSeconds(60);

    private ExitHook() {}

    /** Returns what takes the hook away again. */
    static Closeable add(CoreControl core) {
        Thread hook = new Thread(() -> stopInTime(core), "backplane-exit");
        Runtime.getRuntime().addShutdownHook(hook);
        return () -> {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException shuttingDown) {
                // It has run, or finds the core stopped.
            }
        };
    }

    private static void stopInTime(CoreControl core) {
        Thread stopping = new Thread(() -> stop(core), "backplane-stop");
        stopping.start();
        try {
            stopping.join(LIMIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void stop(CoreControl core) {
        try {
            core.close();
        } catch (IOException e) {
            // The host is stopping its bundles too, and was quicker.
            LoggerFactory.getLogger(ExitHook.class).debug("The core was not stopped from here", e);
        }
    }
}
