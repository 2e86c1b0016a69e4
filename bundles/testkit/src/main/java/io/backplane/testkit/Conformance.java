package io.backplane.testkit;

import io.backplane.driver.Device;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.sim.Simulator;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * The rules that the platform relies on, checked by using every port of a device:
 *
 * <ul>
 *   <li>The declaration is complete, and the ports are those that were laid out.
 *   <li>When each transfer fails in turn, the caller gets a {@link HardwareException} and the next attempt is right.
 *   <li>A swap moves no output and waits for less than 5 ms.
 *   <li>Reopening restores a chip that lost power.
 *   <li>A closed device leaves no thread, lock or subscription behind, and can be collected.
 * </ul>
 */
public final class Conformance {
    private static final Duration SWAP_LIMIT = Duration.ofMillis(5);
    private static final Duration BACK_OFF = Duration.ofSeconds(1);
    private static final Pattern WORD = Pattern.compile("[a-z0-9]+(-[a-z0-9]+)*");

    private Conformance() {}

    /**
     * Checks the rules above, or throws an {@link AssertionError} that names the one broken.
     *
     * @param benches makes a new, unopened bench each time, on which every sensor has something to sense
     */
    public static void verify(Supplier<Bench> benches) {
        Set<Thread> threads = threads();
        Bench bench = benches.get();
        declares(bench);
        Map<String, Object> expected = Exercise.run(bench);
        int transfers = bench.transfers();
        swaps(bench, expected);
        same(expected, bench.powerCycle().swap(), "after a loss of power and reopening");
        bench.close();
        for (Jig.Fault fault : Jig.Fault.values()) {
            for (int transfer = 0; transfer < transfers; transfer++) {
                survives(benches.get(), transfer, fault, expected);
            }
        }
        isCollected(benches.get());
        Set<Thread> started = threads();
        started.removeAll(threads);
        require(started.isEmpty(), "closed devices left threads running: " + started);
    }

    /**
     * Checks what {@link #verify} does and, for a model on an I2C or SPI bus, that no fault looks like a value:
     *
     * <ul>
     *   <li>While the chip reads as all zeros or all ones, each reading fails or is right. If it has outputs, its
     *       {@code context.verify} check fails, or says that it is degraded.
     *   <li>That check passes on a sound chip and moves nothing. It fails after a brown-out that moved an output, and
     *       reopening then restores them all.
     *   <li>From a byte dump and from a word dump of the model, each reading fails or is right.
     * </ul>
     *
     * @param benches as for {@link #verify}; sense values that are not 0, or nothing is proved
     * @param unnoticed which of {@code ZEROS}, {@code ONES} and {@code BROWN_OUT} the chip gives no way to notice. Even
     *     so, the check must restore the outputs after a brown-out, by writing them again.
     */
    public static void verifyStrictly(Supplier<Bench> benches, Simulator.Fault... unnoticed) {
        verify(benches);
        new FieldRules(benches, Set.copyOf(List.of(unnoticed))).verify();
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }

    private static void declares(Bench bench) {
        String name = bench.jig().driver();
        requireName(bench.driver(), name);
        bench.jig().model().ifPresent(model -> requireName(model, name));
        Declaration declaration = bench.driver().declare(name);
        require(!declaration.summary().isBlank(), "the declaration has no summary");
        Set<String> keys = new HashSet<>(Set.of("driver", "simulate", "advice"));
        for (Setting<?> setting : declaration.settings()) {
            String key = setting.name();
            require(WORD.matcher(key).matches(), "'" + key + "' is not in lower case with hyphens");
            require(keys.add(key), "'" + key + "' is declared twice, or is the platform's own key");
            require(!setting.description().help().isBlank(), "'" + key + "' has no help");
        }
        require(!bench.ports().isEmpty(), "the driver lays out no port");
        bench.ports().forEach((port, type) -> {
            if (bench.layOut().isKept(port)) {
                return;
            }
            Port offered = bench.device().port(port);
            require(type.isInstance(offered), "'" + port + "' is not the " + type.getSimpleName() + " laid out");
            bench.unit(port)
                    .ifPresent(unit -> require(((Sensor) offered).unit() == unit, "'" + port + "' is not in " + unit));
        });
    }

    private static void requireName(Object component, String name) {
        Names names = component.getClass().getAnnotation(Names.class);
        require(
                names != null && List.of(names.value()).contains(name),
                component.getClass().getSimpleName() + " needs @Names with \"" + name + "\"");
    }

    private static void swaps(Bench bench, Map<String, Object> expected) {
        for (int round = 0; round < 3; round++) {
            bench.moves();
            Duration before = bench.time().elapsed();
            bench.swap();
            Duration waited = bench.time().elapsed().minus(before);
            List<Bench.Move> moves = bench.moves();
            require(moves.isEmpty(), "a swap moved outputs: " + moves);
            require(waited.compareTo(SWAP_LIMIT) < 0, "a swap waited for " + waited.toMillis() + " ms");
            same(expected, bench, "after a swap");
        }
    }

    private static void survives(Bench bench, int transfer, Jig.Fault fault, Map<String, Object> expected) {
        String when =
                "after transfer " + (transfer + 1) + " was " + fault.name().toLowerCase(Locale.ROOT);
        Jig jig = bench.jig();
        jig.inject(transfer, fault);
        try {
            Exercise.run(bench);
            require(jig.isFaultPending() || jig.isFaultExcused(), "no error reached the caller " + when);
        } catch (HardwareException reported) {
            if (fault == Jig.Fault.UNCONFIRMED) {
                bench.close();
            }
        } catch (RuntimeException e) {
            throw new AssertionError("the driver threw " + e + " " + when, e);
        }
        bench.time().sleep(BACK_OFF);
        same(expected, bench, when);
        bench.close();
        require(jig.borrowed() == 0, "a lock or a subscription was left " + when);
    }

    private static void same(Map<String, Object> expected, Bench bench, String when) {
        Map<String, Object> actual;
        try {
            actual = Exercise.run(bench);
        } catch (HardwareException e) {
            throw new AssertionError("the device does not work " + when + ": " + e.getMessage(), e);
        }
        require(actual.equals(expected), "expected " + expected + " but got " + actual + " " + when);
    }

    private static void isCollected(Bench bench) {
        Exercise.run(bench);
        WeakReference<Device> device = new WeakReference<>(bench.device());
        bench.close();
        require(bench.jig().borrowed() == 0, "a closed device left a lock or a subscription");
        try {
            for (int attempt = 0; attempt < 5 && !device.refersTo(null); attempt++) {
                System.gc();
            }
            require(device.refersTo(null), "something, such as a field of the driver, keeps a closed device alive");
        } finally {
            java.lang.ref.Reference.reachabilityFence(bench);
        }
    }

    private static Set<Thread> threads() {
        Thread[] threads = new Thread[2 * Thread.activeCount() + 16];
        return new HashSet<>(Arrays.asList(threads).subList(0, Thread.enumerate(threads)));
    }
}
