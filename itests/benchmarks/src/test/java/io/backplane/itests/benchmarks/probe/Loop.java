package io.backplane.itests.benchmarks.probe;

import io.backplane.port.Actuator;
import io.backplane.port.Sensor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Reads a sensor and writes a fan a thousand times a second, and keeps the slowest call and cycle. */
final class Loop extends Thread {
    private static final long PERIOD = 1_000_000;

    private final Sensor sensor;
    private final Actuator fan;
    private final AtomicLong longest = new AtomicLong();
    private final AtomicLong longestCycle = new AtomicLong();
    private volatile long cycles;

    Loop(Services services) {
        super("benchmark-loop");
        sensor = services.port(Sensor.class, "inlet.temperature");
        fan = services.port(Actuator.class, "fan");
        setDaemon(true);
    }

    @Override
    public void run() {
        long last = System.nanoTime();
        for (long cycle = 1; ; cycle++) {
            long start = System.nanoTime();
            sensor.read();
            long between = System.nanoTime();
            fan.set(40 + (double) (cycle % 20));
            long end = System.nanoTime();
            longest.accumulateAndGet(Math.max(between - start, end - between), Math::max);
            longestCycle.accumulateAndGet(end - last, Math::max);
            last = end;
            cycles = cycle;
            LockSupport.parkNanos(PERIOD - Math.floorMod(end, PERIOD));
        }
    }

    /** Lets the call in flight end, and returns the nanoseconds of the slowest call and cycle since the last time. */
    long[] takeLongest() {
        long seen = cycles;
        while (cycles == seen) {
            if (!isAlive()) {
                throw new IllegalStateException("a call of the loop failed");
            }
            LockSupport.parkNanos(PERIOD);
        }
        return new long[] {longest.getAndSet(0), longestCycle.getAndSet(0)};
    }
}
