package io.backplane.bus.simulator.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.ModbusBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.Watchdog;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Outputs;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Subscription;
import io.backplane.setting.Setting;
import io.backplane.sim.Simulator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Stands in for one backend's device, with a simulated port of each type that the backend laid out. */
final class SimulatedDevice implements Device {
    private static final Setting<Integer> SHARED_PERIOD =
            Setting.integer("shared-period", 1, Integer.MAX_VALUE, "The channels in a group with one period");

    private final int sharedPeriod;
    private final World world;
    private final EdgeWatcher edges;
    private final String name;
    private final Map<String, String> ports = new HashMap<>();
    private @Nullable SimulatedCan can;

    SimulatedDevice(World world, EdgeWatcher edges, DeviceContext context) {
        this.world = world;
        this.edges = edges;
        this.name = context.name();
        sharedPeriod = context.settings().find(SHARED_PERIOD).orElse(1);
        synchronized (world.lock()) {
            ChipSocket socket = world.circuit().findSocket(name);
            if (socket == null) {
                throw new HardwareException(HardwareException.Kind.GONE, name + " is not in the wiring");
            }
            if (socket.fault() == Simulator.Fault.NACK) {
                socket.checkWorking();
            }
            for (CircuitNode node : socket.ports()) {
                ports.put(node.local(), node.name());
                if (node.is(Actuator.class)) {
                    node.drive(context.startValue(
                            node.local(),
                            context.settings().find(Outputs.INITIAL_PERCENT).orElse(0.0)));
                } else if (node.is(CanBus.class)) {
                    can = new SimulatedCan(world, node.name(), context.settings());
                } else if (node.is(BinaryOutput.class)) {
                    boolean initial =
                            context.settings().find(Outputs.INITIAL_STATE).orElse(false);
                    node.drive(context.startValue(node.local(), initial) ? 1 : 0);
                } else if (node.is(Watchdog.class) && node.numbers()[0] == 0) {
                    node.numbers()[0] = world.now();
                }
            }
        }
    }

    @Override
    public Port port(String local) {
        synchronized (world.lock()) {
            CircuitNode node = world.circuit().node(ports.getOrDefault(local, name + "." + local));
            String port = node.name();
            if (node.is(I2cBus.class)) {
                return new SimulatedI2c(world, port);
            } else if (node.is(SpiDevice.class)) {
                return new SimulatedSpi(world, port);
            } else if (node.is(GpioLine.class)) {
                return new SimulatedBank(world, edges, name, List.of(port)).line(0);
            } else if (node.is(GpioBank.class)) {
                return new SimulatedBank(world, edges, name, numbered());
            } else if (can != null && node.is(CanBus.class)) {
                return can;
            } else if (can != null && local.equals(CanBus.State.PORT)) {
                CanBus bus = can;
                return (ReadablePort) () -> bus.state().word();
            } else if (node.is(PwmChannel.class)) {
                return new SimulatedPwm(world, port, partners(port));
            } else if (node.is(SerialPort.class)) {
                return new SimulatedSerial(world, port);
            } else if (node.is(ModbusBus.class)) {
                return new SimulatedModbus(world, port);
            } else if (node.is(BinaryInput.class)) {
                GpioLine line = new SimulatedBank(world, edges, name, List.of(port)).line(0);
                line.configure(GpioConfig.INPUT, false);
                return new Input(line);
            } else if (node.is(Sensor.class) || node.is(Watchdog.class) || node.isOutput()) {
                return new SimulatedValue(world, port, node.unit());
            }
            throw new HardwareException(
                    HardwareException.Kind.UNSUPPORTED,
                    port + " cannot be simulated: a " + node.typeName() + " needs a chip model on a bus");
        }
    }

    @Override
    public void release(String local) {
        synchronized (world.lock()) {
            Circuit circuit = world.circuit();
            boolean bank = local.equals(GpioBank.PORT);
            for (String port : bank ? numbered() : List.of(ports.getOrDefault(local, ""))) {
                CircuitNode node = circuit.findNode(port);
                if (node != null && node.is(GpioLine.class) && LineLogic.isTakenByBank(node) == bank) {
                    edges.release(node);
                }
            }
        }
    }

    @Override
    public void close() {
        edges.unwatch(ports.values());
        Optional.ofNullable(can).ifPresent(SimulatedCan::close);
    }

    private List<String> partners(String channel) {
        List<String> channels = numbered();
        int first = channels.indexOf(channel) / sharedPeriod * sharedPeriod;
        List<String> group = new ArrayList<>(
                first < 0 ? List.of() : channels.subList(first, Math.min(channels.size(), first + sharedPeriod)));
        group.remove(channel);
        return group;
    }

    /** Returns the ports 0, 1 and so on. */
    private List<String> numbered() {
        List<String> lines = new ArrayList<>();
        for (String line = ports.get("0"); line != null; line = ports.get(Integer.toString(lines.size()))) {
            lines.add(line);
        }
        return lines;
    }

    private record Input(GpioLine line) implements BinaryInput {
        @Override
        public boolean isOn() {
            return line.isHigh();
        }

        @Override
        public Subscription listen(EdgeListener listener) {
            return line.listen(listener);
        }
    }
}
