package io.backplane.testkit;

import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Subscription;
import io.backplane.port.Unit;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** The ports that a bench makes for the part's port settings. Each leads to the physical value with its name. */
final class BenchWires {
    private final Jig jig;
    private final BenchSteps steps;
    private final Set<String> unplugged = new HashSet<>();
    private final Map<String, Duration> delays = new HashMap<>();

    private final Map<String, String> units = new HashMap<>();
    private final Map<String, Double> safeValues = new HashMap<>();
    private final Map<String, Double> overrides = new HashMap<>();
    private final Map<String, Double> demands = new HashMap<>();

    BenchWires(Jig jig, BenchSteps steps) {
        this.jig = jig;
        this.steps = steps;
    }

    void setUnplugged(String wire, boolean gone) {
        if (gone) {
            unplugged.add(wire);
        } else {
            unplugged.remove(wire);
        }
    }

    void setDelay(String wire, Duration delay) {
        delays.put(wire, delay);
    }

    void setUnit(String wire, String unit) {
        units.put(wire, unit);
    }

    void setSafeValue(String wire, double value) {
        safeValues.put(wire, value);
    }

    double safeValue(String wire) {
        return safeValues.getOrDefault(wire, Double.NaN);
    }

    void override(String wire, double value) {
        overrides.put(wire, value);
        put(wire, demands.getOrDefault(wire, 0.0));
    }

    private void put(String wire, double demand) {
        double override = overrides.getOrDefault(wire, Double.NaN);
        demands.put(wire, demand);
        jig.drive(wire, Double.isNaN(override) ? demand : override);
    }

    List<PortKind> kinds(Settings settings, Setting<?> setting) {
        Setting.Description about = setting.description();
        Object given = settings.find(setting).orElse(null);
        List<?> wires = given == null ? List.of() : given instanceof List<?> list ? list : List.of(about.name());
        PortKind usual = about.kind().orElse(PortKind.of(about.ports().get(0), ""));
        return wires.stream()
                .map(wire -> units.containsKey(wire.toString())
                        ? PortKind.of(Sensor.class, units.getOrDefault(wire.toString(), ""))
                        : usual)
                .toList();
    }

    Port build(String wire, Class<? extends Port> type, Unit unit, Supplier<Ports> layout) {
        return switch (type.getSimpleName()) {
            case "I2cBus" -> new ModelI2cBus(jig, layout.get());
            case "SpiDevice" -> new ModelSpiDevice(jig);
            case "SerialPort" -> new ModelSerialPort(jig);
            case "GpioLine" -> new BenchLine(jig, wire);
            case "PwmChannel" -> new BenchChannel(jig, wire);
            case "Sensor" -> Sensor.of(Unit.ofSymbol(units.getOrDefault(wire, unit.symbol())), () -> sense(wire));
            case "ReadablePort" -> (ReadablePort) () -> sense(wire);
            case "BinaryInput" -> input(wire);
            case "Actuator" -> actuator(wire);
            case "BinaryOutput" -> output(wire);
            default -> throw new AssertionError("wire '" + wire + "' to a " + type.getSimpleName() + " of your own");
        };
    }

    private void call(String wire, Runnable effect) {
        steps.spend(delays.getOrDefault(wire, Duration.ZERO));
        if (unplugged.contains(wire)) {
            throw new HardwareException(HardwareException.Kind.GONE, wire + ": it is unplugged");
        }
        jig.transfer(0, effect);
    }

    private double sense(String wire) {
        call(wire, () -> {});
        double value = jig.sense(wire);
        if (steps.hasStep() && !Double.isFinite(value)) {
            throw new HardwareException(
                    HardwareException.Kind.BAD_DATA, wire + ": it read " + value + "; did the bench sense() it?");
        }
        return value;
    }

    private double driven(String wire) {
        call(wire, () -> {});
        return Double.isNaN(jig.driven(wire)) ? 0 : jig.driven(wire);
    }

    private BinaryInput input(String wire) {
        return new BinaryInput() {
            @Override
            public boolean isOn() {
                call(wire, () -> {});
                return jig.sense(wire) > 0;
            }

            @Override
            public Subscription listen(EdgeListener listener) {
                return jig.listen(wire, listener);
            }
        };
    }

    private Actuator actuator(String wire) {
        return new Actuator() {
            @Override
            public void set(double percent) {
                if (!(percent >= 0 && percent <= 100)) {
                    throw new HardwareException(
                            HardwareException.Kind.INVALID, wire + ": " + percent + " % is not between 0 and 100 %");
                }
                call(wire, () -> put(wire, percent));
            }

            @Override
            public double get() {
                return driven(wire);
            }
        };
    }

    private BinaryOutput output(String wire) {
        return new BinaryOutput() {
            @Override
            public void set(boolean on) {
                call(wire, () -> put(wire, on ? 1 : 0));
            }

            @Override
            public boolean isOn() {
                return driven(wire) != 0;
            }
        };
    }
}
