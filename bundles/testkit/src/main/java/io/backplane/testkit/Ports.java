package io.backplane.testkit;

import io.backplane.driver.Layout;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** What a driver laid out. */
final class Ports implements Layout {
    private final Map<String, Class<? extends Port>> types = new LinkedHashMap<>();
    private final Map<String, Unit> units = new HashMap<>();
    private int addressCount = 1;

    @Override
    public void port(String name, Class<? extends Port> type) {
        if (types.put(name, type) != null) {
            throw new AssertionError("the port '" + name + "' was laid out twice");
        }
    }

    @Override
    public void sensor(String name, Unit unit) {
        port(name, Sensor.class);
        units.put(name, unit);
    }

    @Override
    public void actuator(String name) {
        port(name, Actuator.class);
    }

    @Override
    public void binaryOutput(String name) {
        port(name, BinaryOutput.class);
    }

    @Override
    public void addresses(int count) {
        addressCount = count;
    }

    Map<String, Class<? extends Port>> types() {
        return types;
    }

    Optional<Unit> unit(String name) {
        return Optional.ofNullable(units.get(name));
    }

    int addressCount() {
        return addressCount;
    }
}
