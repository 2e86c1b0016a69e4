package io.backplane.service.web.internal;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.Problem;
import io.backplane.platform.Status;
import io.backplane.port.PortKind;
import io.backplane.service.common.AlarmsJson;
import io.backplane.service.common.ClaimsJson;
import io.backplane.service.common.Json;
import io.backplane.service.common.NoticesJson;
import io.backplane.service.common.PartJson;
import io.backplane.service.common.Shelf;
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
    private final Platform platform;
    private final BundleContext context;
    private final Installs installs;

    Reports(Platform platform, BundleContext context, Installs installs) {
        this.platform = platform;
        this.context = context;
        this.installs = installs;
    }

    Map<String, Object> status() {
        Status status = platform.status();
        return Json.object(
                "well",
                status.isWell(),
                "board",
                status.board(),
                "simulated",
                status.simulated(),
                "release",
                installs.release().map(release -> Json.object("id", release.id(), "label", release.label())),
                "progress",
                installs.progress(),
                "problems",
                status.problems().stream().map(Problem::toString).toList(),
                "notices",
                NoticesJson.of(status),
                "alarms",
                AlarmsJson.on(platform),
                "devices",
                status.devices().stream().map(Reports::part).toList(),
                "applications",
                status.applications().stream().map(Reports::part).toList());
    }

    Map<String, Object> alarms(boolean all) {
        return AlarmsJson.listing(platform, all);
    }

    List<Map<String, Object>> ports() throws InterruptedException {
        PortReadings readings = PortReadings.ofAll(platform, PortReadings.PATIENCE);
        return platform.ports().stream().map(port -> describe(port, readings)).toList();
    }

    Map<String, Object> port(PortInfo wanted) throws InterruptedException {
        PortReadings readings = PortReadings.of(platform, List.of(wanted), PortReadings.PATIENCE);
        return platform.ports().stream()
                .filter(port -> port.info().name().equals(wanted.name()))
                .findFirst()
                .map(port -> describe(port, readings))
                .orElseThrow(() -> new Refusal(404, wanted.name() + " has just been removed"));
    }

    /** Returns one event of the stream. It leaves out the many lines and buses of a board that nothing uses. */
    Map<String, Object> sample(Duration patience) throws InterruptedException {
        PortReadings readings = PortReadings.ofAll(platform, patience);
        List<Map<String, Object>> ports = platform.ports().stream()
                .filter(port -> isUsed(port)
                        || port.info().kind().form() != PortKind.Form.NONE
                        || port.info().kind().name().equals("display"))
                .map(port -> describe(port, readings))
                .toList();
        return Json.object("time", Instant.now().toString(), "status", status(), "ports", ports);
    }

    List<Map<String, Object>> bundles(boolean inUse) {
        Shelf.fetch(context, word -> !inUse);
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
        Map<String, Object> json = PartJson.of(part);
        json.put("drives", part.drives());
        return json;
    }

    /** Returns the unit of a number or a vector, even if that is empty. */
    static Optional<String> unit(PortKind kind) {
        return kind.form() == PortKind.Form.NUMBER || kind.form() == PortKind.Form.VECTOR
                ? Optional.of(kind.unit())
                : Optional.empty();
    }

    private Optional<Object> claims(PortInfo port) {
        try {
            return port.kind().writable() && port.kind().form() != PortKind.Form.NONE
                    ? Optional.of(ClaimsJson.each(platform.claims(port.name())))
                    : Optional.empty();
        } catch (IllegalArgumentException takesNoClaims) {
            return Optional.empty();
        }
    }

    private Map<String, Object> describe(PortStatus port, PortReadings readings) {
        PortInfo info = port.info();
        PortKind kind = info.kind();
        Map<String, Long> errors = new TreeMap<>();
        port.errors().forEach((failure, count) -> errors.put(Terms.of(failure), count));
        Map<String, Object> json = Json.object("name", info.name(), "device", info.device(), "type", kind.name());
        json.putAll(readings.members(info));
        json.putAll(Json.object(
                "unit",
                unit(kind),
                "form",
                kind.form(),
                "writable",
                kind.writable(),
                "min",
                kind.min(),
                "max",
                kind.max(),
                "labels",
                kind.labels(),
                "aliases",
                port.aliases(),
                "users",
                port.users(),
                "claims",
                claims(info),
                "calls",
                port.calls(),
                "errors",
                errors));
        return json;
    }
}
