package io.backplane.testkit;

import io.backplane.bus.GpioLine;
import io.backplane.driver.Layout;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.Setting;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** What a driver laid out. */
final class Ports implements Layout {
    private final Map<String, Class<? extends Port>> types = new LinkedHashMap<>();
    private final Map<String, PortKind> kinds = new HashMap<>();
    private final Set<String> variables = new HashSet<>();
    private final Map<String, Setting<?>> parameters = new HashMap<>();
    private final Function<Setting<?>, List<PortKind>> inputs;
    private int addressCount = 1;

    Ports(Function<Setting<?>, List<PortKind>> inputs) {
        this.inputs = inputs;
    }

    @Override
    public List<PortKind> kinds(Setting<?> setting) {
        return inputs.apply(setting);
    }

    @Override
    public void group(String name, Setting<List<String>> members) {
        actuator(name);
    }

    private void add(String name, Class<? extends Port> type, PortKind kind) {
        if (types.put(name, type) != null) {
            throw new AssertionError("the port '" + name + "' was laid out twice");
        }
        kinds.put(name, kind);
    }

    @Override
    public void port(String name, Class<? extends Port> type) {
        add(name, type, PortKind.of(type, ""));
    }

    @Override
    public void sensor(String name, Unit unit) {
        sensor(name, unit.symbol());
    }

    @Override
    public void sensor(String name, String unit) {
        add(name, Sensor.class, PortKind.number(unit));
    }

    @Override
    public void value(String name, PortKind kind) {
        add(name, kind.readable() ? ReadablePort.class : WritablePort.class, kind);
    }

    @Override
    public void variable(String name, PortKind kind) {
        add(
                name,
                switch (kind.writable() ? PortKind.Form.NONE : kind.form()) {
                    case NUMBER -> Sensor.class;
                    case SWITCH -> BinaryInput.class;
                    case CHOICE -> ReadablePort.class;
                    default ->
                        throw new AssertionError(
                                "the variable '" + name + "' must be a number, a switch or a choice that is only read");
                },
                kind);
        variables.add(name);
    }

    @Override
    public void parameter(Setting<?> setting) {
        Setting.Description about = setting.description();
        if (about.list()
                || !Set.of("quantity", "flag", "choice").contains(about.type())
                || about.kind().isEmpty()) {
            throw new AssertionError("the parameter '" + setting.name() + "' must be one quantity, flag or choice");
        }
        add(setting.name(), ReadablePort.class, about.kind().get().asWritable());
        parameters.put(setting.name(), setting);
    }

    @Override
    public void actuator(String name) {
        port(name, Actuator.class);
    }

    @Override
    public void actuator(String name, Optional<Double> safe, Duration hold) {
        actuator(name);
    }

    @Override
    public void binaryOutput(String name, Optional<Boolean> safe, Duration hold) {
        binaryOutput(name);
    }

    @Override
    public void binaryOutput(String name) {
        port(name, BinaryOutput.class);
    }

    @Override
    public void outputOnly(String line, String reason) {
        Conformance.require(types.get(line) == GpioLine.class, "'" + line + "' is no line that has been laid out");
    }

    @Override
    public void addresses(int count) {
        addressCount = count;
    }

    Map<String, Class<? extends Port>> types() {
        return types;
    }

    PortKind kind(String name) {
        return Optional.ofNullable(kinds.get(name))
                .orElseThrow(
                        () -> new AssertionError("there is no port '" + name + "'; the ports are " + types.keySet()));
    }

    boolean isVariable(String name) {
        return variables.contains(name);
    }

    Optional<Setting<?>> parameterOf(String name) {
        return Optional.ofNullable(parameters.get(name));
    }

    /** Returns whether the platform holds a port's value, so that the device does not offer it. */
    boolean isKept(String name) {
        return isVariable(name) || parameters.containsKey(name);
    }

    Optional<Unit> unit(String name) {
        return Optional.ofNullable(kinds.get(name))
                .filter(kind -> kind.name().equals("number") && types.get(name) == Sensor.class)
                .map(kind -> Unit.ofSymbol(kind.unit()));
    }

    int addressCount() {
        return addressCount;
    }
}
