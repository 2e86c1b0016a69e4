package io.backplane.service.web.internal;

import io.backplane.platform.Alarm;
import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.HardwareException;
import io.backplane.port.PortKind;
import io.backplane.port.Unit;
import io.backplane.service.common.Terms;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The unit's state in Prometheus's text format. */
final class Metrics {
    static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";
    private static final Set<String> BUSES = Set.of("i2c-bus", "spi-device", "serial-port", "modbus-bus");

    private final Platform platform;
    private final Installs installs;
    private final Path home;

    Metrics(Platform platform, Installs installs, Path home) {
        this.home = home;
        this.platform = platform;
        this.installs = installs;
    }

    String text() throws InterruptedException {
        PortReadings readings = PortReadings.ofAll(platform, PortReadings.PATIENCE);
        Status status = platform.status();
        MetricsText page = new MetricsText();
        page.add(
                "well",
                "1 if a wiring is in force, every device and application is well, and no notice is failing.",
                status.isWell());
        installs.release()
                .ifPresent(release -> page.add(
                        "release_info",
                        "The committed release.",
                        1,
                        "release",
                        release.id(),
                        "label",
                        release.label()));
        page.add(
                "notices",
                "How many notices there are, such as of a fall-back.",
                status.notices().size());
        status.notices()
                .forEach(notice -> page.add("notice_info", "A notice that is in force.", 1, "code", notice.code()));
        parts(page, "device", status.devices());
        parts(page, "application", status.applications());
        platform.alarms().forEach(alarm -> alarm(page, alarm));
        for (PortStatus port : platform.ports()) {
            PortInfo info = port.info();
            readings.value(info).ifPresent(value -> reading(page, info, value));
            if (info.kind().form() == PortKind.Form.NONE
                    && BUSES.contains(info.kind().name())
                    && Reports.isUsed(port)) {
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
        page.add(
                "home_free_bytes",
                "The space that is left for the home folder.",
                home.toFile().getUsableSpace());
        ProcessMetrics.addTo(page);
        return page.text();
    }

    private static void reading(MetricsText page, PortInfo port, Object value) {
        PortKind kind = port.kind();
        switch (kind.form()) {
            case NUMBER -> {
                Unit unit = Unit.ofSymbol(kind.unit());
                if (unit.symbol().equals(kind.unit())) {
                    addReading(page, "reading_" + suffix(unit), port, value);
                } else {
                    addReading(page, "reading", port, value, "unit", kind.unit());
                }
            }
            case VECTOR -> {
                for (int i = 0; i < kind.labels().size(); i++) {
                    addReading(
                            page,
                            "reading",
                            port,
                            ((List<?>) value).get(i),
                            "unit",
                            kind.unit(),
                            "axis",
                            kind.labels().get(i));
                }
            }
            case SWITCH -> addReading(page, "reading_on", port, value);
            case CHOICE ->
                kind.labels()
                        .forEach(word -> addReading(page, "reading_choice", port, word.equals(value), "choice", word));
            case TEXT -> addReading(page, "reading_info", port, 1, "text", value.toString());
            case TIME -> {
                Instant time = (Instant) value;
                addReading(page, "reading_timestamp_seconds", port, time.getEpochSecond() + time.getNano() / 1e9);
            }
            default -> {}
        }
    }

    private static void alarm(MetricsText page, Alarm alarm) {
        page.add("alarm_on", "1 while the alarm is active or latched.", alarm.isOn(), "alarm", alarm.name());
        for (Alarm.State state : Alarm.State.values()) {
            page.add(
                    "alarm_state",
                    "1 for the state that it is in.",
                    alarm.state() == state,
                    "alarm",
                    alarm.name(),
                    "state",
                    Terms.of(state));
        }
    }

    private static void parts(MetricsText page, String kind, List<Status.Part> parts) {
        for (Status.Part part : parts) {
            part.steps().ifPresent(steps -> steps(page, kind, part.name(), steps));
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

    private static void steps(MetricsText page, String kind, String name, Status.Steps steps) {
        String prefix = kind + "_step_";
        page.summary(
                "backplane_" + prefix + "seconds",
                "The time that its steps take.",
                steps.count(),
                seconds(steps.total()),
                kind,
                name);
        page.add(prefix + "longest_seconds", "Its longest step so far.", seconds(steps.longest()), kind, name);
        page.add(prefix + "interval_seconds", "How often it is meant to step.", seconds(steps.interval()), kind, name);
        page.add(prefix + "overruns_total", "Steps that took longer than the interval.", steps.overruns(), kind, name);
    }

    private static double seconds(Duration time) {
        return time.toNanos() / 1e9;
    }

    private static void addReading(MetricsText page, String metric, PortInfo port, Object value, String... labels) {
        page.add(
                metric,
                "The port's value. It is absent while the port cannot be read.",
                value,
                Stream.concat(Stream.of("port", port.name(), "device", port.device()), Stream.of(labels))
                        .toArray(String[]::new));
    }
}
