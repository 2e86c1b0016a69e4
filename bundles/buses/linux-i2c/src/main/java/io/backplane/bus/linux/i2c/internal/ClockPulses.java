package io.backplane.bus.linux.i2c.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Timebase;
import java.time.Duration;

/** Frees a chip that was interrupted while sending a zero (I2C specification UM10204, 3.1.16, "Bus clear"). */
record ClockPulses(GpioLine scl, GpioLine sda, Timebase time) {
    private static final GpioConfig OPEN_DRAIN =
            new GpioConfig(GpioConfig.Mode.OPEN_DRAIN, GpioConfig.Bias.AS_IS, Duration.ZERO);
    private static final Duration HALF_PERIOD = Duration.ofNanos(5_000);
    private static final int MAX_PULSES = 9;

    /** Clocks until SDA is released, sends a STOP, leaves both lines as inputs, and returns whether both are high. */
    boolean send() {
        try {
            sda.configure(GpioConfig.INPUT, true);
            scl.configure(OPEN_DRAIN, true);
            for (int pulse = 0; pulse < MAX_PULSES && !sda.isHigh(); pulse++) {
                step(scl, false);
                step(scl, true);
            }
            // With SCL high this is a START and a STOP. A further clock pulse could make the chip drive SDA again.
            sda.configure(OPEN_DRAIN, true);
            step(sda, false);
            step(sda, true);
        } finally {
            sda.configure(GpioConfig.INPUT, true);
            scl.configure(GpioConfig.INPUT, true);
        }
        return sda.isHigh() && scl.isHigh();
    }

    private void step(GpioLine line, boolean high) {
        line.set(high);
        time.sleep(HALF_PERIOD);
    }
}
