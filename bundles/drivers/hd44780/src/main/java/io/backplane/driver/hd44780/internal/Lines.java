package io.backplane.driver.hd44780.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Timebase;
import java.time.Duration;
import java.util.List;

/** Six GPIO lines. */
final class Lines implements Wires {
    private static final Duration PULSE = Duration.ofNanos(1000);
    /** The datasheet's 37 µs, at the slowest oscillator. */
    private static final Duration EXECUTION = Duration.ofNanos(60_000);

    private final GpioLine rs;
    private final GpioLine enable;
    private final List<GpioLine> data;
    private final Timebase time;

    Lines(GpioLine rs, GpioLine enable, List<GpioLine> data, Timebase time) {
        this.rs = rs;
        this.enable = enable;
        this.data = data;
        this.time = time;
    }

    @Override
    public void rest() {
        enable.configure(GpioConfig.OUTPUT, false);
        rs.configure(GpioConfig.OUTPUT, false);
        data.forEach(line -> line.configure(GpioConfig.OUTPUT, false));
    }

    @Override
    public void sendHalf(int instruction) {
        clock(instruction >> 4);
        finish();
    }

    @Override
    public void send(boolean character, int value) {
        rs.set(character);
        clock(value >> 4);
        clock(value);
        finish();
    }

    private void clock(int nibble) {
        put(nibble);
        enable.set(true);
        time.sleep(PULSE);
        enable.set(false);
    }

    /** The lines rest low, which is how a successor takes them over. */
    private void finish() {
        put(0);
        rs.set(false);
        time.sleep(EXECUTION);
    }

    private void put(int nibble) {
        for (int bit = 0; bit < data.size(); bit++) {
            data.get(bit).set((nibble >> bit & 1) != 0);
        }
    }

    @Override
    public boolean isAsLeft() {
        return true;
    }
}
