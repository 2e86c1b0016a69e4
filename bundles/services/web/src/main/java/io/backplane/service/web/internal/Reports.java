package io.backplane.service.web.internal;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.Problem;
import io.backplane.platform.Status;
import io.backplane.port.Display;
import io.backplane.port.Unit;
import io.backplane.service.common.Terms;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** The unit's state in the API's JSON form. */
final class Reports {
    /** How long a request waits for slow chips. A DS18B20 takes 750 ms. */
    static final Duration PATIENCE = Duration.ofSeconds(3);

    private final Platform platform;
    private final BundleContext context;
    private final Sampler sampler;
    private final Installs installs;

    Reports(Platform platform, BundleContext context, Sampler sampler, Installs installs) {
        this.platform = platform;
        this.context = context;
        this.sampler = sampler;
        this.installs = installs;
    }

    Map<String, Object> status() {
        Status status = platform.status();
        return Json.object(
                "well", status.isWell(),
                "board", status.board(),
                "simulated", status.simulated(),
                "release", installs.release().map(release -> Json.object("id", release.id(), "label", release.label())),
                "progress", installs.progress(),
                "problems", status.problems().stream().map(Problem::toString).toList(),
                "devices", status.devices().stream().map(Reports::part).toList(),
                "applications",
                        status.applications().stream().map(Reports::part).toList());
    }

    List<Map<String, Object>> ports() throws InterruptedException {
        Map<String, Sampler.Reading> readings = sampler.take(PATIENCE);
        return platform.ports().stream().map(port -> describe(port, readings)).toList();
    }

    Map<String, Object> port(PortInfo wanted) throws InterruptedException {
        return ports().stream()
                .filter(port -> wanted.name().equals(port.get("name")))
                .findFirst()
                .orElseThrow(() -> new Refusal(404, wanted.name() + " has just been removed"));
    }

    /** Returns one event of the stream. It leaves out the many lines and buses of a board that nothing uses. */
    Map<String, Object> sample() throws InterruptedException {
        Map<String, Sampler.Reading> readings = sampler.take(Sampler.PERIOD.dividedBy(2));
        List<Map<String, Object>> ports = platform.ports().stream()
                .filter(port -> isUsed(port)
                        || readings.containsKey(port.info().name())
                        || port.info().type() == Display.class)
                .map(port -> describe(port, readings))
                .toList();
        return Json.object("time", Instant.now().toString(), "status", status(), "ports", ports);
    }

    List<Map<String, Object>> bundles() {
        return Arrays.stream(context.getBundles())
                .map(bundle -> Json.object(
                        "id", bundle.getBundleId(),
                        "name", String.valueOf(bundle.getSymbolicName()),
                        "version", bundle.getVersion().toString(),
                        "active", bundle.getState() == Bundle.ACTIVE))
                .toList();
    }

    static boolean isUsed(PortStatus port) {
        return port.calls() > 0 || !port.users().isEmpty();
    }

    private static Map<String, Object> part(Status.Part part) {
        return Json.object(
                "name", part.name(),
                "type", part.type(),
                "bundle", part.bundle(),
                "uses", part.uses(),
                "state", Terms.of(part.state()),
                "cause", part.cause(),
                "failures", part.failures(),
                "swaps", part.swaps());
    }

    private static Map<String, Object> describe(PortStatus port, Map<String, Sampler.Reading> readings) {
        PortInfo info = port.info();
        Optional<Sampler.Reading> reading = Optional.ofNullable(readings.get(info.name()));
        Map<String, Long> errors = new TreeMap<>();
        port.errors().forEach((kind, count) -> errors.put(Terms.of(kind), count));
        return Json.object(
                "name", info.name(),
                "device", info.device(),
                "type", Terms.of(info.type()),
                "value", reading.flatMap(Sampler.Reading::value),
                "unit", info.unit().map(Unit::symbol),
                "error", reading.flatMap(Sampler.Reading::error),
                "aliases", port.aliases(),
                "users", port.users(),
                "calls", port.calls(),
                "errors", errors);
    }
}
