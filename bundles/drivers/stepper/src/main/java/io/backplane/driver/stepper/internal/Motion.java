package io.backplane.driver.stepper.internal;

import io.backplane.port.Actuator;

/** What a demand in percent asks of the shaft. */
abstract class Motion implements Actuator {
    static final long ENDLESS = Integer.MAX_VALUE;

    private double percent;

    @Override
    public final void set(double percent) {
        this.percent = percent;
    }

    @Override
    public final double get() {
        return percent;
    }

    /** Returns how far to go, with a sign. It is asked before each step. */
    abstract long stepsToGo();

    /** Returns how fast to go, from 0 to 1. */
    abstract double shareOfSpeed();

    /** Returns whether the shaft must not take even the steps that it needs to slow down. */
    boolean isBlocked(int heading) {
        return false;
    }

    /** Hears that a pulse is about to be made. If that fails, nobody knows whether the motor took the step. */
    void stepping() {}

    /** Hears that a step was taken, forward for 1 and backward for -1. */
    void stepped(int heading) {}
}
