package io.backplane.service.web.internal;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.HardwareException;
import io.backplane.service.common.PortValues;
import io.backplane.service.common.Terms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Reads each port at most once a period however many ask, and not at all while nobody does. Each bus is read on its own
 * thread, so one that hangs holds up no other.
 */
final class Sampler implements AutoCloseable {
    static final Duration PERIOD = Duration.ofSeconds(1);
    private static final Duration HUNG = Duration.ofSeconds(10);

    /** A {@link Double} or a {@link Boolean}, or why there is none. */
    record Reading(Optional<Object> value, Optional<String> error) {
        static Reading failed(String cause) {
            return new Reading(Optional.empty(), Optional.of(cause));
        }
    }

    private record Lane(List<PortInfo> ports, long start, CountDownLatch done) {}

    private final Platform platform;
    private final LongSupplier nanoTime;
    private final Map<String, Reading> readings = new ConcurrentHashMap<>();
    private final Map<String, Lane> lanes = new HashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "web-sampler");
        thread.setDaemon(true);
        return thread;
    });
    private long sampled = Long.MIN_VALUE;

    Sampler(Platform platform, LongSupplier nanoTime) {
        this.platform = platform;
        this.nanoTime = nanoTime;
    }

    /** Returns the number of the current period. */
    long period() {
        return Math.floorDiv(nanoTime.getAsLong(), PERIOD.toNanos());
    }

    void awaitPeriodAfter(long period) throws InterruptedException {
        while (period() <= period) {
            TimeUnit.NANOSECONDS.sleep((period + 1) * PERIOD.toNanos() - nanoTime.getAsLong());
        }
    }

    /** Returns the latest readings by port, waiting for a bus until {@code patience} after its reading began. */
    Map<String, Reading> take(Duration patience) throws InterruptedException {
        List<Lane> current = begin();
        for (Lane lane : current) {
            long age = nanoTime.getAsLong() - lane.start();
            if (!lane.done().await(patience.toNanos() - age, TimeUnit.NANOSECONDS) && age > HUNG.toNanos()) {
                lane.ports()
                        .forEach(port -> readings.computeIfPresent(
                                port.name(), (name, old) -> Reading.failed("its bus is slow to answer")));
            }
        }
        return Map.copyOf(readings);
    }

    private synchronized List<Lane> begin() {
        if (sampled != period()) {
            sampled = period();
            lanes.values().removeIf(lane -> lane.done().getCount() == 0);
            plan().forEach((root, ports) -> lanes.computeIfAbsent(root, key -> start(ports)));
        }
        return List.copyOf(lanes.values());
    }

    /** Groups the ports to read by the backend that they hang on. Idle devices are left out: a read would open them. */
    private Map<String, List<PortInfo>> plan() {
        Map<String, Status.Part> devices = new HashMap<>();
        platform.status().devices().forEach(device -> devices.put(device.name(), device));
        Map<String, PortInfo> ports = new LinkedHashMap<>();
        platform.ports().forEach(port -> ports.put(port.info().name(), port.info()));
        readings.keySet().retainAll(ports.keySet());

        Map<String, List<PortInfo>> plan = new HashMap<>();
        for (PortInfo port : ports.values()) {
            Status.Part device = devices.get(port.device());
            if (device == null || !PortValues.READABLE.contains(port.type())) {
                continue;
            }
            if (device.state() == State.UP) {
                plan.computeIfAbsent(root(device, devices, ports), key -> new ArrayList<>())
                        .add(port);
            } else {
                readings.put(
                        port.name(),
                        Reading.failed(device.cause().orElse(device.name() + " is " + Terms.of(device.state()))));
            }
        }
        return plan;
    }

    private static String root(Status.Part device, Map<String, Status.Part> devices, Map<String, PortInfo> ports) {
        Status.Part root = device;
        // Bounded, since the two snapshots may straddle a reload.
        for (int depth = 0; depth < devices.size() && !root.uses().isEmpty(); depth++) {
            PortInfo used = ports.get(root.uses().get(0));
            root = used == null ? root : devices.getOrDefault(used.device(), root);
        }
        return root.name();
    }

    private Lane start(List<PortInfo> ports) {
        Lane lane = new Lane(ports, nanoTime.getAsLong(), new CountDownLatch(1));
        threads.execute(() -> {
            try {
                ports.forEach(port -> readings.put(port.name(), read(port)));
            } finally {
                lane.done().countDown();
            }
        });
        return lane;
    }

    private Reading read(PortInfo info) {
        try {
            Object value = PortValues.read(platform.port(info.name(), info.type()));
            if (value instanceof Double number && !Double.isFinite(number)) {
                return Reading.failed("the driver returned " + number);
            }
            return new Reading(Optional.of(value), Optional.empty());
        } catch (HardwareException | IllegalArgumentException e) {
            return Reading.failed(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void close() {
        // No interrupt: it would close a file channel that a driver is reading.
        threads.shutdown();
    }
}
