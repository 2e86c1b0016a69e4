package io.backplane.driver.tachometer.internal;

import io.backplane.port.EdgeListener;

/** Times pulses. Edges arrive on one thread while another reads, and the two share only the volatile fields. */
final class EdgeTimer implements EdgeListener {
    /** Long enough to average out the jitter of a backend whose edges have no kernel timestamps. */
    private static final long MIN_SPAN_NANOS = 50_000_000;

    private final int edgesPerRevolution;
    private final long patienceNanos;
    private boolean counting;
    private boolean timed;
    private long spanStart;
    private long edges;
    private volatile long lastEdge;
    private volatile double rpm = Double.NaN;

    EdgeTimer(int pulsesPerRevolution, long patienceNanos, long now) {
        this.edgesPerRevolution = 2 * pulsesPerRevolution;
        this.patienceNanos = patienceNanos;
        this.lastEdge = now;
    }

    /** Returns the speed, or NaN if it is too early to tell. */
    double rpm(long now) {
        return now - lastEdge >= patienceNanos ? 0 : rpm;
    }

    @Override
    public void edge(boolean level, long nanoTime, int lost) {
        boolean afterStandstill = nanoTime - lastEdge >= patienceNanos;
        if (afterStandstill) {
            rpm = 0;
        }
        if (afterStandstill || !counting) {
            counting = true;
            timed = false;
            spanStart = nanoTime;
            edges = 0;
        } else {
            edges += 1L + lost;
            measure(nanoTime);
        }
        lastEdge = nanoTime;
    }

    /** Whole revolutions cancel the uneven spacing of a rotor's poles. A first or a slow reading takes whole pulses. */
    private void measure(long now) {
        long span = now - spanStart;
        boolean whole = edges % (timed && span < patienceNanos ? edgesPerRevolution : 2) == 0;
        if (whole && span >= MIN_SPAN_NANOS) {
            rpm = 60e9 * edges / edgesPerRevolution / span;
            timed = true;
            spanStart = now;
            edges = 0;
        }
    }
}
