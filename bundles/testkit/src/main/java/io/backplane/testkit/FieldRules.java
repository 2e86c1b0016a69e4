package io.backplane.testkit;

import static io.backplane.testkit.Conformance.require;

import io.backplane.bus.GpioLine;
import io.backplane.port.BinaryInput;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.ReadablePort;
import io.backplane.port.RealTimeClock;
import io.backplane.port.Sensor;
import io.backplane.sim.I2cChip;
import io.backplane.sim.Simulator.Fault;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/** What {@link Conformance#verifyStrictly} adds: no fault of the chip or its wires may look like a value. */
final class FieldRules {
    /** Longer than any conversion is shared or cached. */
    private static final Duration PAUSE = Duration.ofSeconds(5);

    private final Supplier<Bench> benches;
    private final Set<Fault> unnoticed;

    FieldRules(Supplier<Bench> benches, Set<Fault> unnoticed) {
        this.benches = benches;
        this.unnoticed = unnoticed;
    }

    void verify() {
        if (!benches.get().jig().isOnBus()) {
            return;
        }
        for (Fault fault : List.of(Fault.ZEROS, Fault.ONES)) {
            if (!unnoticed.contains(fault)) {
                noticesStuckLine(fault);
            }
        }
        survivesBrownOut();
        replays(1);
        replays(2);
    }

    private Bench exercised() {
        Bench bench = benches.get();
        Exercise.run(bench);
        return bench.pass(PAUSE);
    }

    private void noticesStuckLine(Fault fault) {
        String when = "while the chip reads as all " + fault.name().toLowerCase(Locale.ROOT);
        Bench sound = exercised();
        Map<String, Object> expected = readings(sound);
        sound.close();
        // Each port gets a bench of its own, since one port's failure may be what warns the next.
        expected.forEach((port, value) -> {
            isRightOrFails(exercised().fault(fault), port, value, when);
            isRightOrFails(benches.get().fault(fault), port, value, when + " from the start");
        });
        Bench bench = exercised();
        boolean hasOutputs = !bench.jig().outputs().isEmpty();
        require(
                !hasOutputs || complains(bench.fault(fault)) || bench.degraded().isPresent(),
                "nothing says that the outputs are out of reach " + when + "; give context.verify a check");
        bench.close();
    }

    private void survivesBrownOut() {
        Bench bench = exercised();
        Map<String, Double> outputs = bench.jig().outputs();
        bench.moves();
        require(!complains(bench), "the check that was given to context.verify fails on a sound chip");
        require(bench.moves().isEmpty(), "the check that was given to context.verify moved outputs");
        if (!bench.fault(Fault.BROWN_OUT).jig().outputs().equals(outputs)) {
            require(
                    complains(bench) || unnoticed.contains(Fault.BROWN_OUT),
                    "a brown-out moved outputs, and nothing said so; give context.verify a check");
            Map<String, Double> restored = bench.open().jig().outputs();
            require(restored.equals(outputs), "a brown-out left the outputs at " + restored + ", not " + outputs);
            require(!complains(bench), "the check still fails after a brown-out and reopening");
        }
        bench.close();
    }

    private void replays(int width) {
        Bench original = exercised();
        Map<String, Object> expected = readings(original);
        // A dump takes no time, and a clock has moved on by the time it is read again.
        expected.keySet().removeIf(port -> original.ports().get(port) == RealTimeClock.class);
        original.close();
        if (original.jig().usesI2c()) {
            String dump = dump(original.jig(), width);
            expected.forEach((port, value) -> isRightOrFails(
                    benches.get().replay(dump), port, value, "from a " + (width == 1 ? "byte" : "word") + " dump"));
        }
    }

    /** Does what {@code i2cdump} does, whatever that means to the chip. */
    private static String dump(Jig jig, int width) {
        StringBuilder text = new StringBuilder();
        for (int register = 0; register < 256; register++) {
            text.append(register % (16 / width) == 0 ? String.format("%n%02x:", register) : "");
            text.append(' ').append(cell(jig.chip(I2cChip.class), register, width));
        }
        // With no answer at all, there would be nothing to replay.
        return text.toString().matches("(\\s+(..:|X+))++") ? "00: 00" : text.toString();
    }

    private static String cell(I2cChip chip, int register, int width) {
        try {
            if (chip.start(0, false) && chip.write(register) && chip.start(0, true)) {
                int low = chip.read() & 0xFF;
                return width == 1 ? String.format("%02x", low) : String.format("%02x%02x", chip.read() & 0xFF, low);
            }
            return "XX".repeat(width);
        } catch (IndexOutOfBoundsException noSuchRegister) {
            return "XX".repeat(width);
        } finally {
            chip.stop();
        }
    }

    private static void isRightOrFails(Bench bench, String port, Object expected, String when) {
        try {
            Object actual = read(bench, port);
            boolean alike = (actual instanceof Double is && expected instanceof Double was)
                    ? Math.abs(is - was) <= 0.01 * Math.abs(was) || !Double.isFinite(is)
                    : Objects.deepEquals(actual, expected);
            require(alike, "'" + port + "' gave " + actual + " for " + expected + " and no error " + when);
        } catch (HardwareException reported) {
            require(!reported.getMessage().isBlank(), "'" + port + "' failed without a reason " + when);
        } finally {
            bench.close();
        }
    }

    private static Map<String, Object> readings(Bench bench) {
        Set<Class<? extends Port>> readable =
                Set.of(Sensor.class, ReadablePort.class, BinaryInput.class, GpioLine.class, RealTimeClock.class);
        Map<String, Object> readings = new LinkedHashMap<>();
        bench.ports().forEach((port, type) -> {
            if (readable.contains(type) && !bench.layOut().isKept(port)) {
                readings.put(port, read(bench, port));
            }
        });
        return readings;
    }

    /** A line that has not been configured fails, which is no wrong value either. */
    private static Object read(Bench bench, String port) {
        Class<? extends Port> type = bench.ports().get(port);
        if (type == Sensor.class) {
            return bench.read(port);
        } else if (type == BinaryInput.class) {
            return bench.port(port, BinaryInput.class).isOn();
        } else if (type == GpioLine.class) {
            return bench.port(port, GpioLine.class).isHigh();
        } else if (type == RealTimeClock.class) {
            return bench.port(port, RealTimeClock.class).read();
        }
        return bench.value(port);
    }

    private static boolean complains(Bench bench) {
        try {
            bench.verify();
            return false;
        } catch (HardwareException reported) {
            return true;
        }
    }
}
