package io.backplane.service.modbus.internal;

import io.backplane.driver.DeviceContext;
import io.backplane.driver.Timebase;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;

/**
 * An actuator or a binary output in a slave. Many slaves store each write in EEPROM, so an unchanged value is not written
 * again. It is read back instead, which finds a slave that has restarted.
 */
final class SlaveOutput implements Actuator, BinaryOutput {
    private static final long CHECK_EVERY = 1_000_000_000;

    private final Point point;
    private final Mapping mapping;
    private final Registers.Cell cell;
    private final Timebase time;
    private final long keepAlive;
    private final double safe;

    /** When it was last written, or 0. It outlasts a swap. */
    private final long[] writtenAt;

    private final int index;

    /** What the slave was last told. */
    private long code;

    /** What the slave made of that, if it rounds or limits. */
    private long settled;

    private boolean confirmed;
    private long checkedAt;

    /** Leaves the output at its start value. */
    SlaveOutput(Point point, Registers.Cell cell, DeviceContext context, long[] writtenAt, int index) {
        this.point = point;
        this.mapping = point.mapping();
        this.cell = cell;
        this.time = context.time();
        this.keepAlive = point.keepAlive().toNanos();
        this.safe = point.safe().orElse(Double.NaN);
        this.writtenAt = writtenAt;
        this.index = index;
        double found = Double.NaN;
        if (!point.writeOnly()) {
            code = cell.read();
            settled = code;
            confirmed = true;
            checkedAt = time.nanoTime();
            found = Math.max(0, Math.min(100, mapping.value(code)));
        }
        double usual = Double.isNaN(found) ? point.safe().orElse(0.0) : found;
        double start = context.startValue(point.name(), point.initial().orElse(usual));
        if (start != found) {
            set(start);
        }
    }

    @Override
    public void set(double value) {
        long next = mapping.code(value);
        boolean slight =
                Math.abs(value - mapping.value(code)) < point.deadband() && value > 0 && value < 100 && value != safe;
        if (!confirmed || (next != code && !slight)) {
            write(next);
        } else {
            tend();
        }
    }

    /** Keeps the slave at the value, and its watchdog alive. */
    void tend() {
        long now = time.nanoTime();
        if (keepAlive > 0 && (writtenAt[index] == 0 || now - writtenAt[index] >= keepAlive)) {
            write(code);
        } else if (!point.writeOnly() && now - checkedAt >= CHECK_EVERY) {
            long found = cell.read();
            if (found != code && found != settled) {
                write(code);
                settled = cell.read();
            }
            checkedAt = now;
        }
    }

    private void write(long next) {
        confirmed = false;
        cell.write(next);
        settled = next == code ? settled : next;
        code = next;
        confirmed = true;
        checkedAt = time.nanoTime();
        writtenAt[index] = checkedAt | 1;
    }

    @Override
    public double get() {
        return point.value(point.writeOnly() ? code : cell.read());
    }

    @Override
    public void set(boolean on) {
        set(on ? 1 : 0);
    }

    @Override
    public boolean isOn() {
        return get() != 0;
    }
}
