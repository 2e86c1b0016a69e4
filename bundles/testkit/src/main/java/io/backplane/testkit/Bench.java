package io.backplane.testkit;

import io.backplane.bus.GpioConfig;
import io.backplane.driver.Device;
import io.backplane.driver.Driver;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Simulator;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Runs one device or control loop as the platform would, on fake time. Set it up, then use its ports or take its
 * {@link #step steps}; it opens on first use.
 *
 * <p>Each required port setting is wired for you. A bus leads to the {@link #model}. Any other port leads to
 * the physical value with the setting's name, or in a list with the name given: see {@link #sense} and {@link #driven}.
 * A bench is for one thread, and holds nothing that needs closing.
 */
public final class Bench {
    /** A change of an output, with the value as {@link #driven} gives it. */
    public record Move(String port, double value) {}

    private final Driver driver;
    private final FakeTimebase time = new FakeTimebase();
    private final BenchSteps steps = new BenchSteps(time);
    private final BenchMemory memory = new BenchMemory();
    private final Jig jig;
    private final BenchWires built;
    private final BenchSettings settings;
    private final BenchLinks links;
    private final BenchSlot slot = new BenchSlot(this::openDevice, steps);
    private Duration readyAfter = Duration.ZERO;

    private Bench(Driver driver, String name) {
        this.driver = driver;
        this.jig = new Jig(name, this::settings, time);
        this.built = new BenchWires(jig, steps);
        this.settings = new BenchSettings(driver, name, memory, built);
        this.links = new BenchLinks(settings, built);
    }

    /** Starts a bench for one of a driver's names. */
    public static Bench of(Driver driver, String name) {
        return new Bench(driver, name);
    }

    /** Puts a chip on the bus. */
    public Bench model(ChipModel model) {
        jig.use(model);
        return this;
    }

    /** Gives a setting, as it would be written in a wiring. Any text wires an optional port. */
    public Bench set(String setting, String... texts) {
        settings.set(setting, List.of(texts));
        return this;
    }

    /** Wires a port setting to a port of your own, such as a scripted bus. */
    public Bench wire(String setting, Port port) {
        links.connect(setting, port);
        return set(setting, setting);
    }

    /** Wires a port setting that takes several types to one of them; otherwise it gets the first. */
    public Bench wire(String setting, Class<? extends Port> type) {
        links.choose(setting, type);
        return set(setting, setting);
    }

    /** Sets what acts on one of the chip's ports, or on a wired line (0 or 1, with an edge) or sensor. */
    public Bench sense(String port, double value) {
        jig.apply(port, value);
        return this;
    }

    /** Tells {@link Conformance} how long after an opening the device has readings. It takes the steps of that time. */
    public Bench readyAfter(Duration span) {
        readyAfter = span;
        return this;
    }

    /** Gives a wired sensor its unit, for a part that takes any. */
    public Bench measuring(String wire, String unit) {
        built.setUnit(wire, unit);
        return this;
    }

    /** Gives a wired output a safe value. */
    public Bench safe(String wire, double value) {
        built.setSafeValue(wire, value);
        return this;
    }

    /** Has a higher claim hold a wired output at a value, or with NaN no longer. */
    public Bench override(String wire, double value) {
        built.override(wire, value);
        return this;
    }

    /** Returns the causes of the alarms that the part has raised, by name. */
    public Map<String, String> alarms() {
        return steps.alarms();
    }

    /** Makes each call to a wired sensor, input or output fail, or work again. */
    public Bench unplug(String wire, boolean unplugged) {
        built.setUnplugged(wire, unplugged);
        return this;
    }

    /** Makes each call to a wired sensor, input or output take some time. */
    public Bench delay(String wire, Duration delay) {
        built.setDelay(wire, delay);
        return this;
    }

    /** Waits until the part's next step is due, and takes it. What the step throws is passed on, and closes the part. */
    public Bench step() {
        slot.run(steps::take);
        return this;
    }

    /** Runs the check that the device gave to {@code context.verify}, if any. A failure is treated like a step's. */
    public Bench verify() {
        slot.run(steps::verify);
        return this;
    }

    /** Lets some time pass, and takes each step that falls due in it. */
    public Bench run(Duration span) {
        long end = time.nanoTime() + span.toNanos();
        while (open().steps.untilDue() <= end - time.nanoTime()) {
            step();
        }
        time.sleep(Duration.ofNanos(end - time.nanoTime()));
        return this;
    }

    /** Returns why the part says that it cannot do its job. */
    public Optional<String> degraded() {
        return steps.degraded();
    }

    /** Writes a parameter, as it would be typed. A value that the part refuses throws a {@link SettingException}. */
    public Bench write(String parameter, String text) {
        settings.write(parameter, text);
        return this;
    }

    /** Returns the value of a variable, a parameter or a port of the driver's own kind, as its {@link PortKind} has it. */
    public Object value(String port) {
        Ports ports = open().layOut();
        PortKind kind = ports.kind(port);
        Optional<Object> set = settings.parameter(port);
        if (set.isPresent()) {
            return set.get();
        }
        return ports.isVariable(port)
                ? memory.value(port, kind)
                : kind.accept(port(port, ReadablePort.class).value());
    }

    /** Returns what is put out on a chip's port or a wired output, line or channel: 0 or 1, a percentage, or NaN. */
    public double driven(String port) {
        return jig.driven(port);
    }

    /** Returns every change of an output since the last call, however brief. */
    public List<Move> moves() {
        return jig.takeMoves();
    }

    /** Returns how the driver configured the line that the bench wired to a setting. */
    public GpioConfig lineConfig(String setting) {
        return wired(setting, BenchLine.class).configuration();
    }

    /** Returns the port below a setting, to reach the hardware behind the driver's back. */
    public <P extends Port> P wired(String setting, Class<P> type) {
        return type.cast(links.below(setting));
    }

    /** Returns the chip's surroundings, to inspect or preset the model's memory. */
    public ChipContext chip() {
        return jig;
    }

    /** Returns the clock of the driver and the model. Sleep on it to let time pass. */
    public FakeTimebase time() {
        return time;
    }

    /** Returns how many calls have reached the ports that the bench wired. */
    public int transfers() {
        return jig.transfers();
    }

    /** Returns how many bytes have crossed the model's bus, I2C addresses included. */
    public long bytes() {
        return jig.bytes();
    }

    /** Checks the settings, and returns the types of the ports that the driver lays out, in order. */
    public Map<String, Class<? extends Port>> ports() {
        return Collections.unmodifiableMap(layOut().types());
    }

    /** Returns the unit of a port, if it was laid out as a sensor. */
    public Optional<Unit> unit(String port) {
        return layOut().unit(port);
    }

    /** Opens the device, unless it is open. */
    public Bench open() {
        device();
        return this;
    }

    /** Returns a port. Like a handle it survives a {@link #swap}, and repeats its state to the new device. */
    public <P extends Port> P port(String port, Class<P> type) {
        Conformance.require(!layOut().isKept(port), "'" + port + "' is a variable or a parameter; use value or write");
        if (!type.equals(ports().get(port))
                && !(type == WritablePort.class
                        && ports().get(port) == ReadablePort.class
                        && layOut().kind(port).writable())) {
            throw new AssertionError("'" + port + "' is no " + type.getSimpleName() + "; the ports are " + ports());
        }
        open();
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, slot.handle(port)));
    }

    /** Reads a sensor, or a variable or a parameter that is a number. */
    public double read(String port) {
        return layOut().isKept(port)
                ? (Double) value(port)
                : port(port, Sensor.class).read();
    }

    /** Closes the device and opens a new one, as a swap does, and as the platform does after a failure. */
    public Bench swap() {
        close();
        return open();
    }

    /** Opens the part as after a restart of the platform, which only lasting variables and parameters survive. */
    public Bench restart() {
        slot.restart();
        memory.restart();
        return open();
    }

    /** Takes the model's power away for a moment. The device is not told. */
    public Bench powerCycle() {
        jig.powerCycle();
        return this;
    }

    /** Gives the model the fault {@code ZEROS}, {@code ONES} or {@code BROWN_OUT}, or with {@code NONE} ends it. */
    public Bench fault(Simulator.Fault fault) {
        jig.setFault(fault);
        return this;
    }

    /** Has the model replay the output of {@code i2cdump}. */
    public Bench replay(String dump) {
        jig.replay(dump);
        return this;
    }

    /** Closes the device, if it is open. */
    public void close() {
        slot.close();
    }

    private Device openDevice() {
        layOut();
        inEffect();
        return driver.open(new BenchContext(this, memory, steps));
    }

    Device device() {
        return slot.device();
    }

    /** Opens the device, and waits until it has readings. */
    Bench ready() {
        return readyAfter.isZero() ? open() : pass(readyAfter);
    }

    /** Like {@link #run}, but also for a part that has no step. */
    Bench pass(Duration span) {
        if (open().steps.hasStep()) {
            return run(span);
        }
        time.sleep(span);
        return this;
    }

    Driver driver() {
        return driver;
    }

    Jig jig() {
        return jig;
    }

    Ports layOut() {
        return settings.layOut();
    }

    BenchWires wiring() {
        return built;
    }

    BenchLinks links() {
        return links;
    }

    /** Returns the settings with the parameters that have been written. */
    Settings inEffect() {
        return settings.inEffect();
    }

    Settings settings() {
        return settings.given();
    }

    BenchHandle handle(String port) {
        return slot.handle(port);
    }
}
