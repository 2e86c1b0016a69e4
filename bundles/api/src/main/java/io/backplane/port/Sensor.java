package io.backplane.port;

import java.util.function.DoubleSupplier;
import org.osgi.annotation.versioning.ConsumerType;

/** One measured quantity. */
@ConsumerType
public interface Sensor extends Port {
    /**
     * Measures, and returns a finite value in {@link #unit()}. Blocks for at most one conversion. A handle fails as
     * {@code BAD_DATA} if the driver returns any other value.
     */
    double read();

    /** Returns the unit of every reading. Does no I/O. */
    Unit unit();

    /** Makes a sensor from a driver's measuring method. */
    static Sensor of(Unit unit, DoubleSupplier measurement) {
        return new Sensor() {
            @Override
            public double read() {
                return measurement.getAsDouble();
            }

            @Override
            public Unit unit() {
                return unit;
            }
        };
    }
}
