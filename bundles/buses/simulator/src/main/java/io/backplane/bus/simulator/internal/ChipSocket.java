package io.backplane.bus.simulator.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.bus.ModbusBus;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.driver.I2cTarget;
import io.backplane.platform.PortInfo;
import io.backplane.port.HardwareException;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import io.backplane.sim.Chip;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import io.backplane.sim.Rig;
import io.backplane.sim.Simulator.Fault;
import io.backplane.sim.Transducer;
import io.backplane.testkit.internal.ChipHost;
import io.backplane.testkit.internal.DumpText;
import io.backplane.testkit.internal.Replays;
import io.backplane.testkit.internal.StuckChip;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The place of one device in the circuit. It holds the device's chip, and is that chip's view of the world. */
final class ChipSocket extends ChipHost {
    private static final Fault[] FAULTS = Fault.values();
    private static final int FAULT = 0;
    private static final int POWER_CUTS = 1;

    private final World world;
    private final Rig.Part part;
    private final List<CircuitNode> ports = new ArrayList<>();
    /** Its own ports by their local names, and the ports that it is wired to by the names of the settings. */
    private final Map<String, CircuitNode> pins = new HashMap<>();

    /** Every port that it is wired to, in the order of its settings. */
    private final List<CircuitNode> inputs = new ArrayList<>();

    private final long[] condition;
    private @Nullable CircuitNode bus;
    private @Nullable CircuitNode link;
    private int address = -1;
    private boolean tenBit;
    private boolean lacksSettings;
    private volatile Seat seat = new Seat();

    /** Replaced as a whole, so that a chip which is being made from a withdrawn model is dropped too. */
    private static final class Seat {
        @Nullable
        Chip chip;

        boolean made;
        long powerCuts;
    }

    ChipSocket(World world, Rig.Part part) {
        super(kind -> kept(world, part, kind), true);
        this.world = world;
        this.part = part;
        condition = world.keep("device " + part.name(), long[].class, () -> new long[2]);
        for (PortInfo info : part.ports()) {
            CircuitNode node = new CircuitNode(world, info, this);
            ports.add(node);
            pins.put(info.local(), node);
        }
    }

    void wire(Map<String, CircuitNode> nodes) {
        List<String> named =
                part.wires().values().stream().flatMap(List::stream).toList();
        named.stream().map(nodes::get).filter(Objects::nonNull).forEach(inputs::add);
        for (Map.Entry<String, String> setting : part.links().entrySet()) {
            CircuitNode node = nodes.get(setting.getValue());
            if (node == null) {
                continue;
            }
            pins.putIfAbsent(setting.getKey(), node);
            if (node.is(SerialPort.class) && ports.size() == 1 && ports.get(0).is(ModbusBus.class)) {
                node.wired().add(this);
            } else if (node.is(I2cBus.class)
                    || node.is(SpiDevice.class)
                    || node.is(SerialPort.class)
                    || node.is(ModbusBus.class)
                    || node.is(CanBus.class)) {
                bus = node;
            } else if (named.size() == 1
                    && part.members().isEmpty()
                    && ports.size() == 1
                    && (ports.get(0).isInput() || ports.get(0).isOutput())) {
                link = node;
                node.wired().add(this);
            }
        }
        Settings settings = bus == null ? null : world.settings(name()).orElse(null);
        lacksSettings = bus != null && settings == null;
        if (settings != null) {
            address = settings.find(I2cTarget.ADDRESS).orElse(-1);
            tenBit = settings.find(Setting.integer("address-bits", 7, 10, "")).orElse(7) == 10;
        }
    }

    /** Joins the controller's bus, which a chip behind a multiplexer shares whenever its channel is connected. */
    void joinBus() {
        CircuitNode root = bus;
        while (root != null && root.socket().bus != null) {
            root = root.socket().bus;
        }
        if (root != null) {
            root.wired().add(this);
        }
    }

    String name() {
        return part.name();
    }

    List<CircuitNode> ports() {
        return ports;
    }

    /** Returns the one port that a part with no bus is wired to. */
    @Nullable
    CircuitNode link() {
        return link;
    }

    List<CircuitNode> inputs() {
        return inputs;
    }

    /** Returns whether it is neither a backend nor a chip on a bus, and so has its values from other ports. */
    boolean isBlock() {
        return bus == null && !part.links().isEmpty();
    }

    boolean isOnBus() {
        return bus != null;
    }

    /** Returns whether the platform holds the value of one of its ports, so that no chip has a say in it. */
    boolean calculates(CircuitNode port) {
        return part.calculated().contains(port.name());
    }

    /** Returns the actuators that one of its ports stands for; none unless that is a group. */
    List<CircuitNode> members(CircuitNode port) {
        List<String> names = part.members().getOrDefault(port.name(), List.of());
        return inputs.stream().filter(input -> names.contains(input.name())).toList();
    }

    /** Returns whether it is a block, such as a filter, that hands on its one input's quantity and has no model. */
    boolean passesThrough() {
        return link != null && link.measuresAs(ports.get(0)) && transducer() == null;
    }

    boolean isReplayed() {
        return part.dump().isPresent();
    }

    boolean hasAddress(int slave) {
        return address == slave;
    }

    /** Returns which of the chip's addresses a message has, or -1. */
    int indexOf(I2cMessage message) {
        int index = message.address() - address;
        boolean match = address >= 0 && tenBit == message.has(I2cMessage.TEN_BIT);
        return match && index >= 0 && index < Math.max(1, part.addresses()) ? index : -1;
    }

    /** Returns whether every multiplexer between this chip and the controller passes it through. */
    boolean isConnected() {
        if (bus == null || bus.socket().bus == null) {
            return true;
        }
        ChipSocket multiplexer = bus.socket();
        return multiplexer.fault() != Fault.NACK
                && multiplexer.isConnected()
                && multiplexer.chip() instanceof I2cChip switches
                && switches.connects(bus.local());
    }

    @Nullable
    Chip chip() {
        Seat now = seat;
        if (!now.made || now.powerCuts != condition[POWER_CUTS]) {
            now.chip = part.dump().isPresent()
                    ? replay(part.dump().get())
                    : world.models().create(this, model -> model.create(this));
            now.made = true;
            now.powerCuts = condition[POWER_CUTS];
        }
        return now.chip;
    }

    private Chip replay(Path file) {
        Dump dump;
        try {
            dump = DumpText.read(file);
        } catch (IllegalArgumentException e) {
            throw new HardwareException(HardwareException.Kind.IO, String.valueOf(e.getMessage()), e);
        }
        Chip chip = world.models().create(this, model -> Replays.of(model, this, dump));
        return chip != null ? chip : Replays.of(Replays.NO_MODEL, this, dump);
    }

    /** Has the chip made anew at its next use. Needs no lock. */
    void unseat() {
        seat = new Seat();
    }

    /** Returns whether it was wired while its driver was away, and so does not know its address. */
    boolean lacksSettings() {
        return lacksSettings;
    }

    @Nullable
    Transducer transducer() {
        return link != null && chip() instanceof Transducer transducer ? transducer : null;
    }

    Fault fault() {
        return FAULTS[(int) condition[FAULT]];
    }

    @SuppressWarnings("EnumOrdinal") // The world holds only the JDK's types, and changing the API takes a restart.
    void setFault(Fault fault) {
        if (isBlock() && !inputs.isEmpty() && fault != Fault.NONE) {
            throw new IllegalArgumentException(name() + " has no chip that could fail; give the fault to "
                    + inputs.get(0).socket().name());
        }
        boolean onI2c = bus != null ? bus.is(I2cBus.class) : ports.stream().anyMatch(port -> port.is(I2cBus.class));
        if (fault == Fault.STUCK_BUS && !onI2c) {
            throw new IllegalArgumentException(name() + " is not on an I2C bus; use nack or timeout");
        }
        if (fault == Fault.BROWN_OUT && bus == null) {
            throw new IllegalArgumentException(name() + " is not a chip on a bus; use nack or timeout");
        }
        if (StuckChip.of(fault) != null
                && bus == null
                && !onI2c
                && ports.stream().noneMatch(port -> port.is(SpiDevice.class))) {
            throw new IllegalArgumentException(name() + " is not on an I2C or SPI bus; use nack or timeout");
        }
        condition[FAULT] = (fault == Fault.BROWN_OUT ? Fault.NONE : fault).ordinal();
        if ((fault == Fault.NACK || fault == Fault.BROWN_OUT) && bus != null) {
            losePower();
            condition[POWER_CUTS]++;
            for (CircuitNode port : ports) {
                port.drive(Double.NaN);
            }
        }
        if (fault == Fault.BROWN_OUT) {
            // A chip puts out its power-on levels as it is made.
            chip();
        }
    }

    /** Fails as a backend's port does while its device has a fault. */
    void checkWorking() {
        if (fault() == Fault.NACK) {
            throw new HardwareException(HardwareException.Kind.GONE, name() + " is unplugged (a simulated fault)");
        }
        if (fault() == Fault.TIMEOUT || fault() == Fault.STUCK_BUS) {
            throw new HardwareException(HardwareException.Kind.TIMEOUT, name() + " timed out (a simulated fault)");
        }
    }

    HardwareException noModel(String busKind) {
        return new HardwareException(
                HardwareException.Kind.NACK,
                name() + " cannot be simulated: the driver " + driver() + " has no " + busKind
                        + " chip model; add a ChipModel to its bundle");
    }

    @Override
    public String driver() {
        return part.type();
    }

    @Override
    public Settings settings() {
        return world.settings(name())
                .orElseThrow(() ->
                        new HardwareException(HardwareException.Kind.GONE, "the driver of " + name() + " is away"));
    }

    @Override
    public long nanoTime() {
        return world.now();
    }

    @Override
    public double sense(String port) {
        CircuitNode node = pin(port);
        return node.socket().equals(this) ? node.sensed() : node.value();
    }

    @Override
    public void drive(String port, double value) {
        if (!isReplayed()) {
            pin(port).drive(value);
        }
    }

    @SuppressWarnings("unchecked")
    private static Map<String, Object> kept(World world, Rig.Part part, String kind) {
        String model = part.dump().isPresent() ? "dump" : part.type();
        return world.keep("chip " + part.name() + " " + model + " " + kind, Map.class, HashMap::new);
    }

    private CircuitNode pin(String port) {
        CircuitNode node = pins.get(port);
        if (node == null) {
            throw new IllegalArgumentException(
                    "the model of " + driver() + " uses the port '" + port + "', which its driver does not lay out");
        }
        return node;
    }
}
