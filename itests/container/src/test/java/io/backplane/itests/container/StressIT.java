package io.backplane.itests.container;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import io.backplane.platform.Change;
import io.backplane.platform.ChangeException;
import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import io.backplane.sim.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.Test;

public class StressIT extends InContainer {
    private static final String WIRING = DEVICES + """
              mux:   {driver: pca9548, bus: i2c2}
              left:  {driver: tmp105, bus: mux.0}
              right: {driver: tmp105, bus: mux.1}
              a:     {driver: strict, input: inlet, tag: one}
              b:     {driver: strict, input: left}
              c:     {driver: strict, input: b}
            """;
    private static final List<String> WIRINGS = List.of(
            WIRING,
            WIRING.replace("tag: one", "tag: two"),
            WIRING.replace("input: left", "input: right"),
            WIRING.replaceAll("  c: .*\n", ""));
    private static final List<String> SWAPS = List.of(
            "strict",
            "strict",
            "driver-lm75",
            "driver-pwm-output",
            "bus-simulator",
            "bus-linux-i2c",
            "board-changed",
            "board-sabrelite");
    private static final List<String> SENSORS = List.of("a", "b", "c", "inlet", "left", "right");
    private static final List<String> CHIPS = List.of("inlet", "left", "mux");

    private interface Act {
        void run(Random random) throws Exception;
    }

    private final AtomicBoolean running = new AtomicBoolean(true);

    @Test
    public void swapsReloadsFaultsAndCallsMixWithoutDeadlockOrACallToAClosedDevice() throws Exception {
        swap("strict");
        rewire(WIRING);
        List<Act> acts = new ArrayList<>(Collections.<Act>nCopies(4, this::call));
        acts.addAll(List.of(this::change, this::change, this::fault));
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<?>> actors = new ArrayList<>();
        for (Act act : acts) {
            Random random = new Random(actors.size());
            actors.add(threads.submit(() -> repeat(act, random)));
        }
        try {
            eventually(() ->
                    (ledger.get("changes") >= 100 && ledger.get("calls") >= 2000 && ledger.get("failed calls") >= 20)
                            || actors.stream().anyMatch(Future::isDone));
        } finally {
            running.set(false);
            threads.shutdown();
        }
        for (Future<?> actor : actors) {
            actor.get(60, TimeUnit.SECONDS);
        }

        CHIPS.forEach(chip -> simulator().fault(chip, Simulator.Fault.NONE));
        eventually(() -> platform().status().isWell()
                && SENSORS.stream().filter(name -> !name.equals("c")).allMatch(this::reads));
        try (Change change =
                platform().prepare(List.of(), Set.of(), Optional.of(Files.writeString(wiring(), DEVICES)))) {
            change.apply();
            change.commit();
        }
        assertEquals(List.of(), ledger.faults());
        assertEquals(0, ledger.get("open devices"));
        assertTrue(platform().status().isWell());
    }

    private boolean repeat(Act act, Random random) throws Exception {
        while (running.get()) {
            act.run(random);
            LockSupport.parkNanos(random.nextInt(1_000_000));
        }
        return true;
    }

    private void call(Random random) {
        ledger.counter(reads(pick(SENSORS, random)) ? "calls" : "failed calls").incrementAndGet();
        try {
            platform().port("fan", Actuator.class).set(random.nextInt(101));
        } catch (HardwareException e) {
            ledger.fault(e.getMessage());
        }
    }

    private boolean reads(String sensor) {
        try {
            return platform().port(sensor, Sensor.class).read() > 0;
        } catch (HardwareException | IllegalArgumentException faultyOrRemoved) {
            return false;
        }
    }

    private void change(Random random) throws IOException {
        List<Path> jars = random.nextBoolean() ? List.of(jar(pick(SWAPS, random))) : List.of();
        int variant = random.nextInt(WIRINGS.size());
        Path file = Files.writeString(
                wiring().resolveSibling(Thread.currentThread().getName() + ".yaml"), WIRINGS.get(variant));
        try (Change change =
                platform().prepare(jars, Set.of(), jars.isEmpty() ? Optional.of(file) : Optional.empty())) {
            change.apply();
            if (random.nextInt(4) > 0) {
                change.commit();
            }
            ledger.counter("changes").incrementAndGet();
        } catch (ChangeException busyOrFaulty) {
            ledger.counter("refusals").incrementAndGet();
        }
    }

    private void fault(Random random) {
        long until = ledger.get("calls") + 50;
        Simulator.Fault fault =
                random.nextInt(4) > 0 ? Simulator.Fault.NONE : pick(List.of(Simulator.Fault.values()), random);
        String chip = pick(CHIPS, random);
        simulator().fault(chip, fault);
        long failed = ledger.get("failed calls") + 10;
        eventually(() -> ledger.get("calls") > until || ledger.get("failed calls") > failed || !running.get());
        simulator().fault(chip, Simulator.Fault.NONE);
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
