package io.backplane.bus.simulator.internal;

import io.backplane.bus.GpioLine;
import io.backplane.bus.Watchdog;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Timebase;
import io.backplane.port.Display;
import io.backplane.port.PortKind;
import io.backplane.port.Sensor;
import io.backplane.setting.Names;
import io.backplane.sim.ChipModel;
import io.backplane.sim.DisplayChip;
import io.backplane.sim.Picture;
import io.backplane.sim.Rig;
import io.backplane.sim.Simulator;
import io.backplane.testkit.internal.DumpText;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Connects the simulator to the service registry, and checks what comes through the side door. */
@Component
public final class SimulatorComponent implements Simulator {
    private final Models models = new Models();
    private final World world;
    private final EdgeWatcher edges;

    public SimulatorComponent() {
        this(Timebase.SYSTEM);
    }

    SimulatorComponent(Timebase time) {
        world = new World(models, time);
        edges = new EdgeWatcher(world);
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    void setRig(Rig rig) {
        world.attach(rig);
    }

    void unsetRig(Rig rig) {
        world.detach(rig);
    }

    /** Takes the reference and not the service, so that a model that no device needs is never loaded. */
    @Reference(service = ChipModel.class, cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addModel(ServiceReference<ChipModel> reference) {
        Object names = reference.getProperty(Names.PREFIX_ + "names");
        offer(
                reference,
                names instanceof String[] many
                        ? List.of(many)
                        : names instanceof Collection<?> many ? many : List.of(String.valueOf(names)),
                () -> {
                    BundleContext context =
                            FrameworkUtil.getBundle(SimulatorComponent.class).getBundleContext();
                    return Optional.ofNullable(context).map(own -> own.getService(reference));
                });
    }

    void removeModel(ServiceReference<ChipModel> reference) {
        withdraw(reference);
    }

    void offer(Object key, Collection<?> names, Supplier<Optional<ChipModel>> model) {
        models.add(key, names, model);
        world.renewChips(names);
    }

    void withdraw(Object key) {
        world.renewChips(models.remove(key));
    }

    @Deactivate
    void deactivate() {
        edges.close();
    }

    @Override
    public Device open(DeviceContext context) {
        return new SimulatedDevice(world, edges, context);
    }

    @Override
    public Optional<String> checkDump(Path dump) {
        try {
            DumpText.read(dump);
            return Optional.empty();
        } catch (IllegalArgumentException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public List<Lever> levers() {
        synchronized (world.lock()) {
            world.circuit().advance();
            return Levers.of(world.circuit());
        }
    }

    @Override
    public void set(String port, double value) {
        synchronized (world.lock()) {
            Levers.OfFan lever = Levers.ofFan(world.circuit(), port).orElse(null);
            if (lever != null) {
                boolean isSwitch = lever.property().kind.form() == PortKind.Form.SWITCH;
                if (isSwitch ? value != 0 && value != 1 : !(value >= 0 && value <= 100)) {
                    throw new IllegalArgumentException(
                            port + " takes " + (isSwitch ? "0 or 1" : "0 to 100 %") + ", not " + value);
                }
                move(() -> lever.fan().fix(lever.property(), value));
                return;
            }
            CircuitNode node = find(port);
            refuse(Levers.whyImmovable(node));
            if (!Double.isFinite(value)) {
                throw new IllegalArgumentException(port + " takes a finite number, not " + value);
            }
            if (!node.is(Sensor.class) && value != 0 && value != 1) {
                throw new IllegalArgumentException(port + " takes 0 or 1, not " + value);
            }
            node.checkReachable(value);
            move(() -> node.fix(value));
        }
    }

    @Override
    public void release(String port) {
        synchronized (world.lock()) {
            Levers.OfFan lever = Levers.ofFan(world.circuit(), port).orElse(null);
            if (lever != null) {
                move(() -> lever.fan().fix(lever.property(), Double.NaN));
                return;
            }
            CircuitNode node = find(port);
            // A line may have become an output since it was fixed.
            if (!node.isFixed() && !node.is(GpioLine.class)) {
                refuse(Levers.whyImmovable(node));
            }
            move(() -> node.fix(Double.NaN));
        }
    }

    @Override
    public double observe(String port) {
        synchronized (world.lock()) {
            Levers.OfFan lever = Levers.ofFan(world.circuit(), port).orElse(null);
            if (lever != null) {
                return lever.fan().get(lever.property());
            }
            CircuitNode node = find(port);
            if (node.is(Watchdog.class)) {
                return (world.now() - node.numbers()[0]) / 1e9;
            }
            if (!node.isInput() && !node.isOutput()) {
                throw new IllegalArgumentException(
                        node.kind().readable()
                                ? port + " is held by its driver, not by the simulated world; use backplane read "
                                        + port
                                : port + " is a " + node.typeName() + ", which has no single value");
            }
            refuse(Levers.whyUnmodelled(node));
            world.circuit().advance();
            return node.value();
        }
    }

    @Override
    public Optional<Picture> picture(String port) {
        synchronized (world.lock()) {
            CircuitNode node = find(port);
            return node.is(Display.class) && node.socket().chip() instanceof DisplayChip screen
                    ? Optional.of(screen.picture())
                    : Optional.empty();
        }
    }

    @Override
    public void fault(String device, Fault fault) {
        synchronized (world.lock()) {
            Circuit circuit = world.circuit();
            ChipSocket socket = circuit.findSocket(device);
            if (socket == null) {
                throw new IllegalArgumentException("there is no device " + device + "; backplane status lists them");
            }
            socket.setFault(fault);
            circuit.advance();
        }
    }

    private void move(Runnable change) {
        Circuit circuit = world.circuit();
        // What happened up to now happened under the old conditions.
        circuit.advance();
        edges.sample();
        change.run();
        circuit.advance();
        edges.sample();
    }

    private static void refuse(Optional<String> obstacle) {
        if (obstacle.isPresent()) {
            throw new IllegalArgumentException(obstacle.get());
        }
    }

    private CircuitNode find(String port) {
        CircuitNode node = world.circuit().findNode(port);
        if (node == null) {
            throw new IllegalArgumentException(
                    "there is no port " + port + " in the simulated world; backplane sim list shows what can be moved");
        }
        return node;
    }
}
