package io.backplane.driver;

import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Lets quantities that are read together cost one measurement. A conversion serves each quantity once, for 100 ms, so
 * reading the same quantity twice always measures twice. It is not thread-safe, which a device does not need.
 */
public final class SharedConversion {
    private static final long LIFETIME_NANOS = 100_000_000;

    private final Timebase time;
    private final Consumer<double[]> measurement;
    private final double[] values;
    private final boolean[] unread;
    private long measuredAt;

    /**
     * Shares a measurement.
     *
     * @param measurement measures, and fills in all the quantities
     */
    public SharedConversion(Timebase time, int quantities, Consumer<double[]> measurement) {
        this.time = time;
        this.measurement = measurement;
        this.values = new double[quantities];
        this.unread = new boolean[quantities];
    }

    /** Returns the sensor for the quantity at an index. */
    public Sensor sensor(int quantity, Unit unit) {
        return Sensor.of(unit, () -> read(quantity));
    }

    private double read(int quantity) {
        if (!unread[quantity] || time.nanoTime() - measuredAt > LIFETIME_NANOS) {
            Arrays.fill(unread, false);
            measurement.accept(values);
            measuredAt = time.nanoTime();
            Arrays.fill(unread, true);
        }
        unread[quantity] = false;
        return values[quantity];
    }
}
