package io.backplane.itests.container;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import io.backplane.platform.ChangeException;
import io.backplane.platform.Tap;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import java.io.File;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.wiring.BundleWiring;

public class HotSwapIT extends InContainer {
    private static final int SWAPS = 200;
    private static final Map<String, String> SYMBOLIC_NAMES =
            Map.of("exerciser", "fixture.exerciser", "board-changed", "io.backplane.board.sabrelite");

    private final List<WeakReference<ClassLoader>> retired = new ArrayList<>();

    @Test
    public void twoHundredSwapsOfEachKindDisturbNothingAndLeakNothing() throws Exception {
        exercise(EXERCISED);
        List<List<String>> kinds = List.of(
                List.of("driver-lm75", "driver-pwm-output", "driver-binary-io"),
                List.of("bus-simulator", "bus-linux-i2c", "bus-linux-gpio", "bus-linux-pwm"),
                List.of("board-changed", "board-sabrelite"));
        // A bundle that Pax Exam installed may have a different number of files open than one that the platform did.
        for (String fixture : kinds.stream().flatMap(List::stream).toList()) {
            swapAndTrack(fixture);
        }
        eventually(() -> threads().stream().noneMatch("backplane-worker"::equals));
        int threads = threads().size();
        long descriptors = descriptors();
        ServiceRegistration<Tap> tap = context.registerService(
                Tap.class,
                new Tap() {
                    @Override
                    public void output(
                            String port, String caller, double value, long start, long end, HardwareException failure) {
                        if (caller.equals("fan")) {
                            ledger.counter("waveforms").incrementAndGet();
                            if (value < 39.9 || value > 59.1) {
                                ledger.fault("the fan was set to " + value);
                            }
                        }
                    }
                },
                null);

        for (List<String> kind : kinds) {
            for (int i = 0; i < SWAPS; i++) {
                swapAndTrack(kind.get(i % kind.size()));
            }
            assertUndisturbed();
        }
        assertEquals(1, ledger.get("activations"));
        for (int i = 0; i < SWAPS; i++) {
            swapAndTrack("exerciser");
        }
        assertUndisturbed();
        assertEquals(1 + SWAPS, ledger.get("activations"));
        assertTrue(platform().status().devices().stream().allMatch(device -> device.failures() == 0));
        tap.unregister();
        assertTrue(ledger.get("waveforms") > 4 * SWAPS);

        eventually(() -> threads().size() <= threads);
        awaitCollection();
        eventually(() -> descriptors() <= descriptors);
    }

    @Test
    public void aHandleKeptAfterItsDeviceIsRemovedFailsClearlyAndPinsNothing() throws Exception {
        rewire(DEVICES);
        Sensor kept = platform().port("inlet", Sensor.class);
        kept.read();
        rewire(DEVICES.replaceAll("  inlet.*\n", ""));
        track("driver-lm75");
        swap("driver-lm75");
        awaitCollection();
        HardwareException failure = assertThrows(HardwareException.class, kept::read);
        assertEquals(HardwareException.Kind.GONE, failure.kind());
        assertTrue(failure.getMessage(), failure.getMessage().startsWith("inlet.temperature: it has been removed"));
    }

    private void swapAndTrack(String fixture) throws ChangeException {
        track(fixture);
        assertTrue(fixture + " moved nothing", !swap(fixture).isEmpty());
        awaitCycles();
    }

    private void track(String fixture) {
        Bundle old = bundle(SYMBOLIC_NAMES.getOrDefault(fixture, "io.backplane." + fixture.replace('-', '.')));
        ClassLoader loader = old.adapt(BundleWiring.class).getClassLoader();
        assertNotNull(loader);
        retired.add(new WeakReference<>(loader));
    }

    private void awaitCollection() {
        eventually(() -> {
            System.gc();
            return retired.stream().allMatch(loader -> loader.refersTo(null));
        });
    }

    private static List<String> threads() {
        return Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList();
    }

    private static long descriptors() {
        return Objects.requireNonNull(new File("/dev/fd").list()).length;
    }
}
