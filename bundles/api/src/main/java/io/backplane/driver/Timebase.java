package io.backplane.driver;

import io.backplane.port.HardwareException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.osgi.annotation.versioning.ConsumerType;

/** Monotonic time. Drivers and chip models use nothing else, so their tests need not wait. */
@ConsumerType
public interface Timebase {
    /** The system's own time. It is thread-safe. */
    Timebase SYSTEM = new Timebase() {
        @Override
        public long nanoTime() {
            return System.nanoTime();
        }

        @Override
        public void sleep(Duration time) {
            long end = System.nanoTime() + time.toNanos();
            for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
                LockSupport.parkNanos(left);
                if (Thread.currentThread().isInterrupted()) {
                    throw new HardwareException(HardwareException.Kind.TIMEOUT, "interrupted while waiting");
                }
            }
        }
    };

    /** Returns nanoseconds since an arbitrary origin. */
    long nanoTime();

    /** Waits for at least {@code time}, or fails as {@code TIMEOUT} if the thread is interrupted. */
    void sleep(Duration time);

    /** Waits until {@link #nanoTime} reaches {@code deadline}, and returns whether that was still to come. */
    default boolean sleepUntil(long deadline) {
        long left = deadline - nanoTime();
        if (left > 0) {
            sleep(Duration.ofNanos(left));
        }
        return left > 0;
    }

    /**
     * Tests a condition every {@code interval} until it holds. It is always tested once after the deadline, so a
     * stalled processor is not taken for a stalled chip.
     *
     * @param what completes "timed out waiting for", for the {@code TIMEOUT} failure
     */
    default void await(BooleanSupplier condition, Duration interval, Duration timeout, String what) {
        long end = nanoTime() + timeout.toNanos();
        while (true) {
            boolean last = nanoTime() - end >= 0;
            if (condition.getAsBoolean()) {
                return;
            }
            if (last) {
                throw new HardwareException(HardwareException.Kind.TIMEOUT, "timed out waiting for " + what);
            }
            sleep(interval);
        }
    }
}
