package io.backplane.core.internal.device;

import io.backplane.bus.I2cMessage;
import io.backplane.bus.SpiSegment;
import io.backplane.core.internal.plan.Faults;
import io.backplane.platform.Tap;
import io.backplane.port.HardwareException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes traffic on to the registered {@link Tap}s. With none, a call pays for one volatile read. */
public final class Taps {
    private static final Logger LOG = LoggerFactory.getLogger(Taps.class);
    /** The start time of a call that nobody is watching. */
    static final long OFF = Long.MIN_VALUE;

    /** Reading the clock takes some 30 ns in user space, and ten times that or more as a system call. */
    private static final long DEAR_NANOS = 200;

    private final boolean clockIsDear;
    /** The supervisor's latest time, plus one for each call since, which keeps the calls in order. */
    private final AtomicLong roughTime = new AtomicLong(System.nanoTime());

    private volatile Tap[] taps = {};
    private volatile boolean exact;

    Taps() {
        this(clockCost() > DEAR_NANOS);
    }

    Taps(boolean clockIsDear) {
        this.clockIsDear = clockIsDear;
    }

    private static long clockCost() {
        long least = Long.MAX_VALUE;
        for (int i = 0; i < 20; i++) {
            long first = System.nanoTime();
            least = Math.min(least, System.nanoTime() - first);
        }
        return least;
    }

    /** Starts feeding a tap. */
    public synchronized void add(Tap tap) {
        use(Stream.concat(Stream.of(taps), Stream.of(tap)).toArray(Tap[]::new));
    }

    /** Stops feeding a tap. */
    public synchronized void remove(Tap tap) {
        use(Stream.of(taps).filter(other -> !other.equals(tap)).toArray(Tap[]::new));
    }

    private void use(Tap[] next) {
        exact = !clockIsDear || Stream.of(next).anyMatch(Tap::needsExactTimes);
        taps = next;
    }

    /** Moves on the time that stands in for a clock that is dear to read. */
    public void tick(long now) {
        roughTime.set(now);
    }

    long start() {
        return taps.length == 0 ? OFF : now();
    }

    private long now() {
        return exact ? System.nanoTime() : roughTime.incrementAndGet();
    }

    void i2c(String port, String caller, I2cMessage[] messages, long start, @Nullable HardwareException failure) {
        if (start != OFF) {
            long end = exact ? System.nanoTime() : start;
            for (Tap tap : taps) {
                try {
                    tap.i2c(port, caller, messages, start, end, failure);
                } catch (RuntimeException | LinkageError e) {
                    broken(tap, e);
                }
            }
        }
    }

    void spiStarting(String port, SpiSegment[] segments) {
        for (Tap tap : taps) {
            try {
                tap.spiStarting(port, segments);
            } catch (RuntimeException | LinkageError e) {
                broken(tap, e);
            }
        }
    }

    void spi(String port, String caller, SpiSegment[] segments, long start, @Nullable HardwareException failure) {
        if (start != OFF) {
            long end = exact ? System.nanoTime() : start;
            for (Tap tap : taps) {
                try {
                    tap.spi(port, caller, segments, start, end, failure);
                } catch (RuntimeException | LinkageError e) {
                    broken(tap, e);
                }
            }
        }
    }

    void output(String port, String caller, double value, long start, @Nullable HardwareException failure) {
        if (start != OFF) {
            long end = exact ? System.nanoTime() : start;
            for (Tap tap : taps) {
                try {
                    tap.output(port, caller, value, start, end, failure);
                } catch (RuntimeException | LinkageError e) {
                    broken(tap, e);
                }
            }
        }
    }

    void serial(String port, boolean sent, byte[] data, int offset, int length) {
        for (Tap tap : taps) {
            try {
                tap.serial(port, sent, data, offset, length, now());
            } catch (RuntimeException | LinkageError e) {
                broken(tap, e);
            }
        }
    }

    void modbus(
            String port,
            String caller,
            int address,
            byte[] request,
            int requestLength,
            byte[] reply,
            int replyLength,
            long start,
            @Nullable HardwareException failure) {
        if (start != OFF) {
            long end = exact ? System.nanoTime() : start;
            for (Tap tap : taps) {
                try {
                    tap.modbus(port, caller, address, request, requestLength, reply, replyLength, start, end, failure);
                } catch (RuntimeException | LinkageError e) {
                    broken(tap, e);
                }
            }
        }
    }

    void failed(String device, String cause) {
        each(tap -> tap.failed(device, cause));
    }

    /** For calls that may allocate. */
    private void each(Consumer<Tap> event) {
        for (Tap tap : taps) {
            try {
                event.accept(tap);
            } catch (RuntimeException | LinkageError e) {
                broken(tap, e);
            }
        }
    }

    private void broken(Tap tap, Throwable fault) {
        remove(tap);
        LOG.warn("The tap {} is switched off: {}", tap.getClass().getName(), Faults.describe(fault));
    }
}
