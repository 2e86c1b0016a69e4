package io.backplane.bus.simulator.internal;

import io.backplane.bus.GpioLine;
import io.backplane.bus.PwmChannel;
import io.backplane.platform.PortInfo;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.sim.Transducer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The physical value at one port. NaN stands for "nothing" throughout. */
final class CircuitNode {
    /** What {@code sim set} fixed. */
    private static final int FIXED = 0;
    /** What a backend, a chip, a thermal plant or a duct puts out. */
    private static final int DRIVEN = 1;
    /** The level that a line takes when nothing drives it. */
    private static final int PULLED = 2;

    private final World world;
    private final PortInfo info;
    private final ChipSocket socket;
    private final double[] cells;
    private final List<ChipSocket> wired = new ArrayList<>();
    private long @Nullable [] numbers;
    private @Nullable SimulatedFan fan;
    private boolean exposed;

    CircuitNode(World world, PortInfo info, ChipSocket socket) {
        this.world = world;
        this.info = info;
        this.socket = socket;
        cells = world.keep("port " + info.name(), double[].class, () -> new double[] {Double.NaN, Double.NaN, 0});
    }

    String name() {
        return info.name();
    }

    String local() {
        return info.local();
    }

    String typeName() {
        return info.type().getSimpleName();
    }

    ChipSocket socket() {
        return socket;
    }

    /** Returns the devices that are wired to this port; for a controller's I2C bus, those behind multiplexers too. */
    List<ChipSocket> wired() {
        return wired;
    }

    /** Returns a backend's registers for this port, whose meaning depends on the port's type. */
    long[] numbers() {
        if (numbers == null) {
            numbers = world.keep("registers " + typeName() + " " + name(), long[].class, () -> new long[8]);
        }
        return numbers;
    }

    boolean is(Class<? extends Port> type) {
        return info.type() == type;
    }

    boolean measures(Unit unit) {
        return is(Sensor.class) && unit() == unit;
    }

    /** Returns whether both are sensors in one unit. */
    boolean measuresAs(CircuitNode other) {
        return is(Sensor.class)
                && other.is(Sensor.class)
                && kind().unit().equals(other.kind().unit());
    }

    /** Returns the sensor behind any blocks that have one input in this port's unit; this port, if there are none. */
    CircuitNode origin() {
        CircuitNode link = socket.link();
        return link != null && measuresAs(link) ? link.origin() : this;
    }

    PortKind kind() {
        return info.kind();
    }

    Unit unit() {
        return info.unit().orElse(Unit.NONE);
    }

    boolean isInput() {
        return is(Sensor.class) || is(BinaryInput.class) || is(GpioLine.class);
    }

    boolean isOutput() {
        return is(Actuator.class) || is(BinaryOutput.class) || is(PwmChannel.class);
    }

    boolean isFixed() {
        return !Double.isNaN(cells[FIXED]);
    }

    void follow(SimulatedFan turning) {
        fan = turning;
    }

    /** Has this sensor measure what it is driven with. */
    void exposeToFans() {
        exposed = true;
    }

    void drive(double value) {
        cells[DRIVEN] = value;
    }

    void pull(boolean high) {
        cells[PULLED] = high ? 1 : 0;
    }

    /** Fixes this port. A part and its link are one quantity, so the latest word on either of them counts. */
    void fix(double value) {
        CircuitNode source = this;
        for (CircuitNode link = socket.link(); link != null; link = link.socket.link()) {
            source = link;
        }
        source.releaseAll();
        cells[FIXED] = value;
    }

    void checkReachable(double value) {
        Transducer part = socket.transducer();
        if (part != null && !Double.isFinite(part.toLink(value))) {
            throw new IllegalArgumentException(name() + " cannot measure " + value + " " + unit().symbol());
        }
    }

    /** Returns what an instrument would show. */
    double value() {
        CircuitNode link = socket.link();
        Transducer part = socket.transducer();
        if (link != null && part != null && !isFixed()) {
            if (part.pulses()) {
                return link.isFixed() ? 0 : orResting(acting());
            }
            if (isOutput() && Double.isNaN(link.cells[DRIVEN]) && link.is(PwmChannel.class)) {
                return 0;
            }
            return part.fromLink(link.value());
        }
        if (link != null && socket.passesThrough() && !isFixed()) {
            return link.value();
        }
        boolean drives = !is(Sensor.class) && !Double.isNaN(cells[DRIVEN]);
        return drives ? cells[DRIVEN] : orResting(acting());
    }

    /** Returns what a chip senses here: like {@link #value}, but a pin is left to the chip's own drive and bias. */
    double sensed() {
        return is(Sensor.class) ? value() : acting();
    }

    /** Returns the frequency of the square wave that a part puts on this line, or 0. */
    double hertz() {
        Transducer part = wired.isEmpty() ? null : wired.get(0).transducer();
        return part != null && part.pulses() && !isFixed()
                ? part.toLink(wired.get(0).ports().get(0).value())
                : 0;
    }

    /** Returns whether pulses can start on this line by themselves. A part whose model is away may be such a one. */
    boolean isPulsed() {
        return !wired.isEmpty() && wired.get(0).ports().get(0).is(Sensor.class);
    }

    /** Returns what the world outside does to this port. */
    private double acting() {
        if (isFixed()) {
            return cells[FIXED];
        }
        if (exposed) {
            return cells[DRIVEN];
        }
        if (fan != null) {
            return fan.speed() * SimulatedFan.RPM_PER_PERCENT;
        }
        for (int i = 0; i < wired.size(); i++) {
            CircuitNode above = wired.get(i).ports().get(0);
            Transducer part = wired.get(i).transducer();
            double value = Double.NaN;
            if (part != null && !part.pulses() && above.isInput()) {
                value = part.toLink(above.acting());
            } else if (wired.get(i).passesThrough()) {
                value = above.acting();
            }
            if (!Double.isNaN(value)) {
                return value;
            }
        }
        return Double.NaN;
    }

    private double orResting(double value) {
        if (!Double.isNaN(value)) {
            return value;
        }
        if (!is(Sensor.class)) {
            return cells[PULLED];
        }
        return switch (unit()) {
            case CELSIUS -> 23.5;
            case PASCAL -> local().startsWith("differential") ? 0 : 101_325;
            case RELATIVE_HUMIDITY -> 45;
            // A lone voltage is a supply; one of several is an ADC's input, at the middle of 3.3 V.
            case VOLT -> local().startsWith("voltage") ? 5 : 1.65;
            case AMPERE -> 0.1;
            case WATT -> 0.5;
            case RPM -> 1500;
            case OHM -> local().equals("gas") ? 50_000 : 0;
            default -> local().equals("co2") ? 420 : 0;
        };
    }

    private void releaseAll() {
        cells[FIXED] = Double.NaN;
        for (ChipSocket part : wired) {
            if (part.link() != null) {
                part.ports().get(0).releaseAll();
            }
        }
    }
}
