package io.backplane.service.common;

import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import java.util.List;

/** Reads the application ports whose value is one number or one level. */
public final class PortValues {
    /** The types that {@link #read} takes. */
    public static final List<Class<? extends Port>> READABLE =
            List.of(Sensor.class, BinaryInput.class, Actuator.class, BinaryOutput.class);

    private PortValues() {}

    /** Returns a {@link Double} in the port's unit, or a {@link Boolean}. */
    public static Object read(Port port) {
        if (port instanceof Sensor sensor) {
            return sensor.read();
        } else if (port instanceof Actuator actuator) {
            return actuator.get();
        }
        return port instanceof BinaryInput input ? input.isOn() : ((BinaryOutput) port).isOn();
    }
}
