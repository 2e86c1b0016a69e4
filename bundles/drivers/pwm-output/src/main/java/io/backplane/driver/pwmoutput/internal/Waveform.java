package io.backplane.driver.pwmoutput.internal;

import io.backplane.bus.PwmChannel;

/** The pulses that stand for 0 % and for 100 %. A plain output spans the whole period, and a servo a part of it. */
record Waveform(long periodNanos, long zeroNanos, long fullNanos, PwmChannel.Polarity polarity) {
    long pulseNanos(double percent) {
        return zeroNanos + Math.round((fullNanos - zeroNanos) * percent / 100);
    }

    double percent(double pulseNanos) {
        return Math.max(0, Math.min(100, 100 * (pulseNanos - zeroNanos) / (fullNanos - zeroNanos)));
    }
}
