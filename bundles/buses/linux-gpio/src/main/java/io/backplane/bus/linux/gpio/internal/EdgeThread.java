package io.backplane.bus.linux.gpio.internal;

import io.backplane.linux.Waiter;
import io.backplane.port.HardwareException;
import io.backplane.port.Subscription;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that waits for one line's edges. Once it is closed, its step no longer runs. */
final class EdgeThread implements Subscription {
    private static final Logger LOG = LoggerFactory.getLogger(EdgeThread.class);

    private final Waiter waiter;
    private final Thread thread;

    /** Runs {@code step}, which waits once and handles what came, until it is closed or the step fails. */
    EdgeThread(String line, Waiter waiter, Consumer<Waiter> step) {
        this.waiter = waiter;
        thread = new Thread(
                () -> {
                    try (waiter) {
                        while (!waiter.isCancelled()) {
                            step.accept(waiter);
                        }
                    } catch (HardwareException e) {
                        LOG.warn("edges of {} are no longer reported: {}", line, e.getMessage());
                    }
                },
                "backplane-edges " + line);
        thread.setDaemon(true);
        thread.start();
    }

    /** Listeners never block, so the wait is short. It must not be skipped: the descriptor is closed or adopted next. */
    @Override
    public void close() {
        waiter.cancel();
        boolean interrupted = false;
        while (thread.isAlive() && !thread.equals(Thread.currentThread())) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
