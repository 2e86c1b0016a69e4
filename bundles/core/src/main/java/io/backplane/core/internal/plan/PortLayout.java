package io.backplane.core.internal.plan;

import io.backplane.bus.CanBus;
import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.ModbusBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.Watchdog;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.platform.PortInfo;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Display;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.RealTimeClock;
import io.backplane.port.Sensor;
import io.backplane.port.Storage;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.Row;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Takes down the ports that a part lays out. */
final class PortLayout implements Layout {
    private static final Set<Class<? extends Port>> TYPES = Set.of(
            Sensor.class,
            Actuator.class,
            BinaryInput.class,
            BinaryOutput.class,
            Display.class,
            Storage.class,
            RealTimeClock.class,
            I2cBus.class,
            SpiDevice.class,
            CanBus.class,
            GpioLine.class,
            GpioBank.class,
            PwmChannel.class,
            SerialPort.class,
            ModbusBus.class,
            Watchdog.class);
    private static final Set<String> PARAMETERS = Set.of("quantity", "flag", "choice");
    private static final Duration USUAL_HOLD = Duration.ofSeconds(5);

    private final String device;
    private final String part;
    private final Settings settings;
    private final boolean lowestWins;
    private final List<PortSpec> ports = new ArrayList<>();
    private final Function<String, Optional<PortSpec>> known;
    private int addresses = 1;

    /** {@code known} looks up the ports that have been laid out so far. */
    PortLayout(
            String device,
            String part,
            Settings settings,
            boolean lowestWins,
            Function<String, Optional<PortSpec>> known) {
        this.known = known;
        this.device = device;
        this.part = part;
        this.settings = settings;
        this.lowestWins = lowestWins;
    }

    @Override
    public void port(String name, Class<? extends Port> type) {
        if (!TYPES.contains(type)) {
            throw new IllegalArgumentException(
                    type.getName() + " is not one of the API's port types; describe its value with Layout.value");
        }
        add(name, type, PortKind.of(type, ""), Double.NaN);
    }

    @Override
    public void sensor(String name, Unit unit) {
        sensor(name, unit.symbol());
    }

    @Override
    public void sensor(String name, String unit) {
        add(name, Sensor.class, PortKind.of(Sensor.class, unit), Double.NaN);
    }

    @Override
    public void actuator(String name) {
        actuator(name, "");
    }

    @Override
    public void actuator(String name, Optional<Double> safe, Duration hold) {
        add(name, Actuator.class, PortKind.of(Actuator.class, ""), safe.orElse(Double.NaN), hold, "");
    }

    @Override
    public void group(String name, Setting<List<String>> members) {
        if (!members.description().ports().equals(List.of(Actuator.class))) {
            throw new IllegalArgumentException("the members of a group are a list of actuators");
        }
        actuator(name, members.name());
    }

    private void actuator(String name, String members) {
        add(
                name,
                Actuator.class,
                PortKind.of(Actuator.class, ""),
                settings.find(Outputs.SAFE_PERCENT).orElse(Double.NaN),
                hold(),
                members);
    }

    @Override
    public List<PortKind> kinds(Setting<?> setting) {
        Object given = settings.find(setting).orElse(null);
        List<?> names = given == null ? List.of() : given instanceof List<?> list ? list : List.of(given);
        List<PortKind> kinds = new ArrayList<>();
        for (Object one : names) {
            Object name = one instanceof Row row ? row.name() : one;
            PortSpec port = known.apply(name.toString()).orElseThrow(() -> new LayoutOrder.NotYet(name.toString()));
            if (setting.description().ports().stream().noneMatch(port::offers)) {
                throw new SettingException(
                        setting,
                        name + " is of type " + port.info().kind().name() + ", not "
                                + setting.description().accepts());
            }
            kinds.add(port.info().kind());
        }
        return List.copyOf(kinds);
    }

    @Override
    public void binaryOutput(String name) {
        binaryOutput(name, settings.find(Outputs.SAFE_STATE), hold());
    }

    @Override
    public void binaryOutput(String name, Optional<Boolean> safe, Duration hold) {
        add(
                name,
                BinaryOutput.class,
                PortKind.of(BinaryOutput.class, ""),
                safe.isEmpty() ? Double.NaN : safe.get() ? 1 : 0,
                hold,
                "");
    }

    @Override
    public void value(String name, PortKind kind) {
        if (kind.form() == PortKind.Form.NONE) {
            throw new IllegalArgumentException("the port '" + name + "' has no value to describe");
        }
        add(name, kind.readable() ? ReadablePort.class : WritablePort.class, kind, Double.NaN);
    }

    @Override
    public void variable(String name, PortKind kind) {
        Class<? extends Port> type = switch (kind.writable() ? PortKind.Form.NONE : kind.form()) {
            case NUMBER -> Sensor.class;
            case SWITCH -> BinaryInput.class;
            case CHOICE -> ReadablePort.class;
            default ->
                throw new IllegalArgumentException(
                        "the variable '" + name + "' must be a number, a switch or a choice that is only read");
        };
        ports.add(new PortSpec(
                info(name, type, kind), part, PortSpec.Backing.VARIABLE, Double.NaN, Duration.ZERO, false, "", "", ""));
    }

    @Override
    public void parameter(Setting<?> setting) {
        Setting.Description about = setting.description();
        Object value = settings.find(setting).orElse(null);
        if (value == null || about.list() || about.kind().isEmpty() || !PARAMETERS.contains(about.type())) {
            throw new IllegalArgumentException("the parameter '" + about.name()
                    + "' must be a declared quantity, flag or choice that has a value");
        }
        PortKind kind = about.kind().get().named("parameter").asWritable();
        ports.add(new PortSpec(
                info(about.name(), ReadablePort.class, kind),
                part,
                PortSpec.Backing.PARAMETER,
                Double.NaN,
                Duration.ZERO,
                false,
                PortSpec.text(kind, value instanceof String text ? setting.parse(List.of(text)) : value),
                "",
                ""));
    }

    @Override
    public void outputOnly(String line, String reason) {
        for (int i = 0; i < ports.size(); i++) {
            PortSpec port = ports.get(i);
            if (port.info().type() == GpioLine.class && port.info().local().equals(line)) {
                ports.set(i, port.asOutputOnly(reason));
                return;
            }
        }
        throw new IllegalArgumentException("'" + line + "' is no line that has been laid out");
    }

    @Override
    public void addresses(int count) {
        addresses = count;
    }

    private void add(String local, Class<? extends Port> type, PortKind kind, double safe) {
        add(local, type, kind, safe, hold(), "");
    }

    private Duration hold() {
        // A driver with no outputs may mean something else by "hold".
        Object hold = settings.find(Outputs.HOLD).orElse(null);
        return hold instanceof Duration given ? given : USUAL_HOLD;
    }

    private void add(
            String local, Class<? extends Port> type, PortKind kind, double safe, Duration hold, String members) {
        ports.add(new PortSpec(
                info(local, type, kind),
                part,
                PortSpec.Backing.DEVICE,
                safe,
                type == Actuator.class || type == BinaryOutput.class ? hold : USUAL_HOLD,
                lowestWins,
                "",
                members,
                ""));
    }

    private PortInfo info(String local, Class<? extends Port> type, PortKind kind) {
        boolean measured = kind.form() == PortKind.Form.NUMBER || kind.form() == PortKind.Form.VECTOR;
        return new PortInfo(
                local.equals(SOLE) ? device : device + "." + Spelling.fold(local),
                device,
                local,
                type,
                measured ? Optional.of(Unit.ofSymbol(kind.unit())) : Optional.empty(),
                kind);
    }

    List<PortSpec> ports() {
        return List.copyOf(ports);
    }

    int addressCount() {
        return addresses;
    }
}
