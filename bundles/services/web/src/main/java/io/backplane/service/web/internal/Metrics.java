package io.backplane.service.web.internal;

import io.backplane.bus.I2cBus;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.HardwareException;
import io.backplane.port.Unit;
import io.backplane.service.common.Terms;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;

/** The unit's state in Prometheus's text format. */
final class Metrics {
    static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";
    private static final Set<Class<?>> BUSES = Set.of(I2cBus.class, SpiDevice.class, SerialPort.class);

    private final Platform platform;
    private final Sampler sampler;
    private final Installs installs;

    Metrics(Platform platform, Sampler sampler, Installs installs) {
        this.platform = platform;
        this.sampler = sampler;
        this.installs = installs;
    }

    String text() throws InterruptedException {
        Map<String, Sampler.Reading> readings = sampler.take(Reports.PATIENCE);
        Status status = platform.status();
        Page page = new Page();
        page.add("well", "1 if a wiring is in force and every device and application is well.", status.isWell());
        installs.release()
                .ifPresent(release -> page.add(
                        "release_info",
                        "The committed release.",
                        1,
                        "release",
                        release.id(),
                        "label",
                        release.label()));
        parts(page, "device", status.devices());
        parts(page, "application", status.applications());
        for (PortStatus port : platform.ports()) {
            PortInfo info = port.info();
            Optional.ofNullable(readings.get(info.name()))
                    .flatMap(Sampler.Reading::value)
                    .ifPresent(value -> page.add(
                            "reading_" + info.unit().map(Metrics::suffix).orElse("on"),
                            "The port's value. It is absent while the port cannot be read.",
                            value,
                            "port",
                            info.name(),
                            "device",
                            info.device()));
            if (BUSES.contains(info.type()) && Reports.isUsed(port)) {
                page.add("bus_transfers_total", "Transfers on the bus.", port.calls(), "bus", info.name());
                for (HardwareException.Kind kind : HardwareException.Kind.values()) {
                    page.add(
                            "bus_errors_total",
                            "Transfers that failed.",
                            port.errors().getOrDefault(kind, 0L),
                            "bus",
                            info.name(),
                            "kind",
                            Terms.of(kind));
                }
            }
        }
        return String.join("", page.families.values());
    }

    private static void parts(Page page, String kind, List<Status.Part> parts) {
        for (Status.Part part : parts) {
            for (State state : State.values()) {
                page.add(
                        kind + "_state",
                        "1 for the state that it is in.",
                        part.state() == state,
                        kind,
                        part.name(),
                        "state",
                        Terms.of(state));
            }
            page.add(
                    kind + "_info",
                    "The code that runs it.",
                    1,
                    kind,
                    part.name(),
                    "type",
                    part.type(),
                    "bundle",
                    part.bundle());
            page.add(kind + "_failures_total", "How often it has failed.", part.failures(), kind, part.name());
            page.add(
                    kind + "_swaps_total",
                    "How often it has moved to other code or settings.",
                    part.swaps(),
                    kind,
                    part.name());
        }
    }

    private static String suffix(Unit unit) {
        return switch (unit) {
            case CELSIUS, KELVIN, RPM, PERCENT, HERTZ -> Terms.of(unit);
            case PASCAL, VOLT, AMPERE, WATT, OHM, SECOND -> Terms.of(unit) + "s";
            case RELATIVE_HUMIDITY -> "humidity_percent";
            case NONE -> "value";
        };
    }

    /** Samples by metric, since the format wants each metric's together. */
    private static final class Page {
        final Map<String, StringBuilder> families = new LinkedHashMap<>();

        void add(String metric, String help, Object value, String... labels) {
            String name = "backplane_" + metric;
            StringJoiner pairs = new StringJoiner(",", "{", "}").setEmptyValue("");
            for (int i = 0; i < labels.length; i += 2) {
                pairs.add(labels[i] + "=\""
                        + labels[i + 1]
                                .replace("\\", "\\\\")
                                .replace("\"", "\\\"")
                                .replace("\n", "\\n") + "\"");
            }
            String type = name.endsWith("_total") ? "counter" : "gauge";
            families.computeIfAbsent(
                            name,
                            key -> new StringBuilder(
                                    "# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n"))
                    .append(name + pairs + " " + (value instanceof Boolean on ? (on ? "1" : "0") : value) + "\n");
        }
    }
}
