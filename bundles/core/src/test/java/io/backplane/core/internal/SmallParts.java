package io.backplane.core.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.app.Application;
import io.backplane.app.ControlLoop;
import io.backplane.bus.CanBus;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.Watchdog;
import io.backplane.core.internal.plan.Catalog;
import io.backplane.core.internal.plan.Machine;
import io.backplane.core.internal.plan.Plan;
import io.backplane.core.internal.plan.Planner;
import io.backplane.core.internal.plan.Provider;
import io.backplane.core.internal.wiring.Source;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Discovery;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.Step;
import io.backplane.platform.BoardProfile;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** Small drivers over fake ports, and plans made with them. */
public final class SmallParts {
    public static final Setting<String> PIN = Setting.port("pin", GpioLine.class, "The line");
    public static final Setting<Double> LIMIT =
            Setting.quantity("limit", Unit.CELSIUS, 0, 100, "A limit").optional();
    public static final Setting<String> OUT =
            Setting.port("out", Actuator.class, "An output").optional();
    public static final Setting<List<String>> IN =
            Setting.port("in", ReadablePort.class, "Some inputs").list().optional();
    public static final Setting<Double> SETPOINT =
            Setting.quantity("setpoint", Unit.CELSIUS, 0, 100, "A parameter").orElse("20");
    public static final Setting<List<String>> MEMBERS =
            Setting.port("members", Actuator.class, "Some outputs").list();
    private static final Setting<String> SOURCE = Setting.port("of", Sensor.class, "A sensor in any unit");
    private static final Setting<Double> RATE =
            Setting.quantity("sample-rate", Unit.HERTZ, 1, 1e6, "A rate").optional();

    private final Map<String, Provider<Driver>> drivers = new TreeMap<>();
    private final Map<String, Provider<? extends Application>> applications = new TreeMap<>();
    private final Map<String, Provider<BoardProfile>> profiles = new TreeMap<>();
    private final Map<String, Family> families = new HashMap<>();
    private final Map<String, List<Discovery>> inKernel = new HashMap<>();
    private Machine machine = new Machine(List.of(), false, Map.of("TOKEN", "s3cret"));

    private record Family(Declaration declaration, Consumer<Layout> layout) {}

    /** A service that can be withdrawn. */
    public static final class Offered<S> implements Provider<S> {
        private final S service;
        private volatile boolean present = true;

        Offered(S service) {
            this.service = service;
        }

        @Override
        public S get() {
            if (!present) {
                throw new HardwareException(HardwareException.Kind.GONE, "stopped");
            }
            return service;
        }

        @Override
        public boolean isPresent() {
            return present;
        }

        @Override
        public String bundle() {
            return "test 1.0";
        }

        @Override
        public String location() {
            return "test";
        }

        public void withdraw() {
            present = false;
        }
    }

    public SmallParts() {
        family(
                "i2c",
                Declaration.of("A bus", Setting.text("device", "A node").optional()),
                layout -> layout.port(Layout.SOLE, I2cBus.class));
        family("gpio", Declaration.of("Lines"), layout -> layout.gpioLines(4));
        family("dog", Declaration.of("A watchdog"), layout -> layout.port(Layout.SOLE, Watchdog.class));
        family("uart", Declaration.of("A serial port"), layout -> layout.port(Layout.SOLE, SerialPort.class));
        family("spi", Declaration.of("A chip select"), layout -> layout.port(Layout.SOLE, SpiDevice.class));
        family(
                "flash",
                Declaration.of("An SPI chip", Setting.port("bus", SpiDevice.class, "The bus")),
                layout -> layout.sensor("id", Unit.NONE));
        family(
                "thermo",
                I2cTarget.declare("A sensor", 0x48).and(LIMIT, RATE),
                layout -> layout.sensor("temperature", Unit.CELSIUS));
        family(
                "mux",
                I2cTarget.declare("A multiplexer", 0x70),
                layout -> List.of("0", "1").forEach(name -> layout.port(name, I2cBus.class)));
        family(
                "relay",
                Declaration.of("An output", PIN, Outputs.INITIAL_STATE, Outputs.SAFE_STATE, Outputs.HOLD),
                layout -> layout.binaryOutput(Layout.SOLE));
        family(
                "fan",
                Declaration.of("An actuator", Outputs.SAFE_PERCENT, Outputs.HOLD),
                layout -> layout.actuator(Layout.SOLE));
        family(
                "group",
                Declaration.of("A group", MEMBERS, Outputs.SAFE_PERCENT, Outputs.HOLD),
                layout -> layout.group(Layout.SOLE, MEMBERS));
        family(
                "lent",
                Declaration.of("A fan that firmware runs", Outputs.SAFE_PERCENT, Outputs.HOLD),
                layout -> layout.actuator(Layout.SOLE));
        family("can", Declaration.of("A CAN bus"), layout -> layout.port(Layout.SOLE, CanBus.class));
        family("contact", Declaration.of("An input of its own"), layout -> layout.port(Layout.SOLE, BinaryInput.class));
        family(
                "copy",
                Declaration.of("A block", SOURCE),
                layout -> layout.sensor(Layout.SOLE, layout.kinds(SOURCE).get(0).unit()));
        family("button", Declaration.of("An input", PIN), layout -> layout.port(Layout.SOLE, BinaryInput.class));
        applications.put(
                "thermostat",
                new Offered<>(name -> Declaration.of(
                        "An application",
                        Setting.sensor("sensor", Unit.CELSIUS, "The sensor"),
                        Setting.port("heater", BinaryOutput.class, "The heater").optional(),
                        Setting.secret("token", "A secret").optional())));
    }

    private void family(String name, Declaration declaration, Consumer<Layout> layout) {
        families.put(name, new Family(declaration, layout));
        driver(name, context -> {
            throw new AssertionError("A check must not open " + context.name());
        });
    }

    /** Installs another version of a driver. */
    public Offered<Driver> driver(String name, Function<DeviceContext, Device> open) {
        Family family = families.get(name);
        Offered<Driver> provider = new Offered<>(new Driver() {
            @Override
            public Declaration declare(String name) {
                return family.declaration();
            }

            @Override
            public void layOut(String name, Settings settings, Layout layout) {
                family.layout().accept(layout);
            }

            @Override
            public Device open(DeviceContext context) {
                return open.apply(context);
            }

            @Override
            public boolean borrowsOutputs(String name) {
                return name.equals("lent");
            }

            @Override
            public List<Discovery> discover(String name, boolean probe) {
                return inKernel.getOrDefault(name, List.of());
            }
        });
        drivers.put(name, provider);
        return provider;
    }

    /** Installs a version of the control loop "loop". */
    public void loop(Function<DeviceContext, Step> start) {
        applications.put("loop", new Offered<>(new ControlLoop() {
            @Override
            public Declaration declare(String name) {
                return Declaration.of("A loop", OUT, IN, SETPOINT, LIMIT, INTERVAL.orElse("2 ms"));
            }

            @Override
            public void check(String name, Settings settings) {
                if (settings.get(SETPOINT) > settings.find(LIMIT).orElse(100.0)) {
                    throw new SettingException(LIMIT, "must be above the setpoint");
                }
            }

            @Override
            public void layOut(String name, Settings settings, Layout layout) {
                layout.parameter(SETPOINT);
                layout.variable("count", PortKind.number(""));
            }

            @Override
            public Step start(DeviceContext context) {
                return start.apply(context);
            }
        }));
    }

    public SmallParts profile(String name, String text) {
        profiles.put(name, new Offered<>(() -> Map.of(name + ".yaml", text)));
        return this;
    }

    /** Installs a driver under another name too. */
    public SmallParts alike(String name, String driver) {
        drivers.put(name, drivers.get(driver));
        return this;
    }

    /** Says what a driver discovers. */
    public SmallParts finds(String driver, Discovery... devices) {
        inKernel.put(driver, List.of(devices));
        return this;
    }

    public SmallParts compatible(String... names) {
        machine = new Machine(List.of(names), false, machine.environment());
        return this;
    }

    public Plan plan(String text) {
        return plan(text.getBytes(UTF_8));
    }

    public Plan plan(byte[] content) {
        return Planner.plan(source(content), catalog(), machine);
    }

    public Plan check(String text) {
        return Planner.check(source(text.getBytes(UTF_8)), catalog(), machine);
    }

    private static Source source(byte[] content) {
        return Source.read(Path.of("w.yaml"), new ByteArrayInputStream(content));
    }

    public Catalog catalog() {
        return new Catalog(new TreeMap<>(drivers), new TreeMap<>(applications), new TreeMap<>(profiles), null);
    }
}
