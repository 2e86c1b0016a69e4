package io.backplane.linux;

import java.security.AccessController;
import java.security.PrivilegedAction;

/** Starts threads that keep no class loader of their creator alive. */
final class Threads {
    private Threads() {}

    @SuppressWarnings("removal") // Up to Java 23, a thread holds the protection domains of all its creator's callers.
    static Thread start(String name, Runnable task) {
        Thread thread =
                AccessController.doPrivileged((PrivilegedAction<Thread>) () -> new Thread(null, task, name, 0, false));
        thread.setContextClassLoader(null);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
