package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.Faults;
import io.backplane.platform.ChangeException;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The threads on which foreign code is run, so that it can hang without holding anything else up. */
public final class Workers implements Executor, AutoCloseable {
    private final ThreadPoolExecutor pool = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            2,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            task -> thread("backplane-worker", task),
            new ThreadPoolExecutor.DiscardPolicy());

    /** Makes a daemon thread that pins no class loader of the code that happens to be calling. */
    @SuppressWarnings("removal") // Up to JDK 23, a new thread keeps the protection domains of its maker's stack.
    public static Thread thread(String name, Runnable task) {
        Thread thread =
                AccessController.doPrivileged((PrivilegedAction<Thread>) () -> new Thread(null, task, name, 0, false));
        thread.setContextClassLoader(Workers.class.getClassLoader());
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public void execute(Runnable task) {
        pool.execute(task);
    }

    /**
     * Runs a task and waits for it; past the deadline it is interrupted and left behind.
     *
     * @param what names the task in the message
     */
    public <T> T within(long nanos, String what, Callable<T> task) throws ChangeException {
        Future<T> result = pool.submit(task);
        long end = System.nanoTime() + nanos;
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return result.get(end - System.nanoTime(), TimeUnit.NANOSECONDS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new ChangeException(
                    cause instanceof ChangeException refusal
                            ? refusal.getMessage()
                            : what + " failed: " + Faults.describe(cause));
        } catch (TimeoutException e) {
            result.cancel(true);
            throw new ChangeException(what + " did not finish within " + Faults.time(nanos));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}
