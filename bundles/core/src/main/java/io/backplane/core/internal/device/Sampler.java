package io.backplane.core.internal.device;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.Reading;
import io.backplane.port.HardwareException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.LoggerFactory;

/**
 * Reads ports for all who only show or judge their values. However many ask, a device has one read under way, and a
 * bus serves one device at a time, so a control loop finds at most one such read ahead of it.
 */
public final class Sampler {
    private static final Duration OLDEST = Duration.ofSeconds(10);

    private record Request(Handle<?> handle, long made, CompletableFuture<Sample> result) {}

    /** The requests of one device. The first is being served, or is next. */
    private final Map<Slot, ArrayDeque<Request>> queues = new HashMap<>();

    private final Rack rack;

    /** Reads the ports of a rack. */
    public Sampler(Rack rack) {
        this.rack = rack;
    }

    /** Does what {@link Platform#read} says. */
    public List<Reading> read(List<PortInfo> ports, Duration maxAge, Duration patience) throws InterruptedException {
        List<Optional<Request>> requests = ports.stream()
                .map(port -> rack.handle(port.name())
                        .filter(handle -> handle.spec().info().kind().equals(port.kind()))
                        .map(handle -> request(handle, maxAge)))
                .toList();
        for (Optional<Request> request : requests) {
            if (request.isPresent()) {
                await(request.get(), Handle.nanos(patience));
            }
        }
        List<Reading> readings = new ArrayList<>();
        for (Optional<Request> request : requests) {
            PortInfo port = ports.get(readings.size());
            readings.add(
                    request.isPresent()
                            ? reading(port, request.get())
                            : new Reading(
                                    port,
                                    Reading.Quality.FAILED,
                                    Optional.empty(),
                                    Duration.ZERO,
                                    Optional.of(port.name() + ": it has been removed from the wiring")));
        }
        return List.copyOf(readings);
    }

    private Request request(Handle<?> handle, Duration maxAge) {
        try {
            if (handle.isAtHand()) {
                return answered(handle, Sample.take(handle));
            }
            return reuseOrEnqueue(handle.slot(), handle, maxAge);
        } catch (HardwareException removed) {
            return answered(handle, Sample.take(handle));
        }
    }

    private static Request answered(Handle<?> handle, Sample sample) {
        return new Request(handle, sample.time(), CompletableFuture.completedFuture(sample));
    }

    /** Both under one lock: a read that ended between them would be made again for each who had just looked. */
    private synchronized Request reuseOrEnqueue(Slot slot, Handle<?> handle, Duration maxAge) {
        Sample known = handle.sample();
        if (known != null
                && known.version() == handle.version()
                && known.age().compareTo(maxAge) < 0
                && !(known.value().isPresent() && slot.entrance().isShut())) {
            return answered(handle, known);
        }
        ArrayDeque<Request> queue = queues.computeIfAbsent(slot, key -> new ArrayDeque<>(2));
        boolean begun = maxAge.isZero();
        for (Request request : queue) {
            if (!begun && request.handle().equals(handle)) {
                return request;
            }
            begun = false;
        }
        Request request = new Request(handle, System.nanoTime(), new CompletableFuture<>());
        queue.add(request);
        if (queue.size() == 1) {
            rack.lanes().submit(rack.busOf(slot), () -> serve(slot, queue, request));
        }
        return request;
    }

    private void serve(Slot slot, ArrayDeque<Request> queue, Request first) {
        for (Request request = first; request != null; ) {
            Sample sample = Sample.take(request.handle());
            request.handle().keep(sample);
            CompletableFuture<Sample> result = request.result();
            synchronized (this) {
                queue.removeFirst();
                request = queue.peekFirst();
                if (request == null) {
                    queues.remove(slot);
                }
            }
            result.complete(sample);
        }
    }

    private static void await(Request request, long patience) throws InterruptedException {
        try {
            request.result().get(request.made() + patience - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LoggerFactory.getLogger(Sampler.class)
                    .trace("{} is stale", request.handle().name());
        }
    }

    private static Reading reading(PortInfo port, Request request) {
        if (request.result().isDone()) {
            return request.result().join().toReading(port);
        }
        Optional<Sample> last = Optional.ofNullable(request.handle().sample())
                .filter(sample -> sample.value().isPresent() && sample.age().compareTo(OLDEST) < 0);
        return new Reading(
                port,
                Reading.Quality.STALE,
                last.flatMap(Sample::value),
                last.map(Sample::age).orElse(Duration.ofNanos(System.nanoTime() - request.made())),
                Optional.of(port.name() + ": " + port.device() + " has not answered yet"));
    }
}
