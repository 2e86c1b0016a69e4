package io.backplane.service.modbus.internal;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.Reading;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.PortKind;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ports of a server as coils and registers. It is thread-safe. */
final class RegisterMap {
    static final Setting<Duration> MAX_AGE = Setting.duration(
                    "max-age", Duration.ZERO, Duration.ofMinutes(1), "How old a reading may be")
            .orElse("1 s");
    static final Setting<Duration> TIMEOUT = Setting.duration(
                    "timeout",
                    Duration.ofMillis(10),
                    Duration.ofSeconds(30),
                    "How long a device is waited for; keep it below the master's timeout")
            .orElse("750 ms");

    private static final long BETWEEN_COMPLAINTS = 60_000_000_000L;
    private static final Logger LOG = LoggerFactory.getLogger(RegisterMap.class);

    private final Map<Area, NavigableMap<Integer, Served>> areas = new EnumMap<>(Area.class);
    private final Map<String, Long> complaints = new ConcurrentHashMap<>();
    private final Duration maxAge;
    private final Duration timeout;

    /** Refuses points that overlap. */
    RegisterMap(Settings settings) {
        maxAge = settings.get(MAX_AGE);
        timeout = settings.get(TIMEOUT);
        Stream.of(Area.values()).forEach(area -> areas.put(area, new TreeMap<>()));
        SettingException.checkEach(Served.all(settings), point -> {
            Mapping at = point.mapping();
            Map.Entry<Integer, Served> below = in(at.area()).lowerEntry(at.end());
            if (below != null && below.getValue().mapping().end() > at.start()) {
                throw point.refusal(
                        at.overlap(below.getValue().port(), below.getValue().mapping()));
            }
            in(at.area()).put(at.start(), point);
        });
    }

    /** Returns the register list, by area and address. */
    List<Map<String, Object>> describe(Platform platform) {
        return areas.values().stream()
                .flatMap(area -> area.values().stream())
                .map(point -> point.describe(platform.describe(point.port())))
                .toList();
    }

    /** Returns the store for one master, whose writes are made in the name of {@code owner}. */
    Responder.Store store(Platform platform, String owner) {
        return new Responder.Store() {
            @Override
            public int read(Area area, int start, int count, char[] words) {
                try {
                    return RegisterMap.this.read(platform, covering(area, start, count), start, count, words);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    return Pdu.FAILURE;
                } catch (IllegalArgumentException portHasGone) {
                    return Pdu.FAILURE;
                }
            }

            @Override
            public int write(Area area, int start, int count, char[] words) {
                try {
                    return RegisterMap.write(platform, owner, covering(area, start, count), start, count, words);
                } catch (IllegalArgumentException e) {
                    return refused(owner, e, Pdu.ILLEGAL_VALUE);
                } catch (HardwareException e) {
                    return refused(
                            owner,
                            e,
                            e.kind() == Kind.INVALID
                                    ? Pdu.ILLEGAL_VALUE
                                    : e.kind() == Kind.BUSY ? Pdu.BUSY : Pdu.FAILURE);
                }
            }
        };
    }

    private static int refused(String owner, RuntimeException cause, int code) {
        LOG.warn("A write from {} is refused: {}", owner, cause.getMessage());
        return code;
    }

    private NavigableMap<Integer, Served> in(Area area) {
        return Objects.requireNonNull(areas.get(area));
    }

    /** Returns the points in a range, or none if it has an address without a point. */
    private List<Served> covering(Area area, int start, int count) {
        List<Served> points = new ArrayList<>();
        for (int address = start; address < start + count; ) {
            Map.Entry<Integer, Served> entry = in(area).floorEntry(address);
            if (entry == null || entry.getValue().mapping().end() <= address) {
                return List.of();
            }
            points.add(entry.getValue());
            address = entry.getValue().mapping().end();
        }
        return points;
    }

    private int read(Platform platform, List<Served> points, int start, int count, char[] words)
            throws InterruptedException {
        if (points.isEmpty()) {
            return Pdu.ILLEGAL_ADDRESS;
        }
        int first = points.get(0).mapping().start();
        char[] whole = new char[points.get(points.size() - 1).mapping().end() - first];
        List<Mapping> places = new ArrayList<>();
        List<PortInfo> ports = new ArrayList<>();
        for (Served point : points) {
            PortInfo port = platform.describe(point.port());
            if (port.kind().readable()) {
                places.add(point.mapping());
                ports.add(port);
            }
        }
        List<Reading> readings = platform.read(ports, maxAge, timeout);
        for (int i = 0; i < places.size(); i++) {
            Reading reading = readings.get(i);
            double value = reading.quality() == Reading.Quality.GOOD ? number(reading) : Double.NaN;
            if (!places.get(i).fits(value)) {
                String misfit =
                        value + " does not fit the " + places.get(i).type().word() + " at " + places.get(i);
                complain(
                        reading.port().name(),
                        reading.error().orElse(Double.isNaN(value) ? "it has no fresh value" : misfit));
                return Pdu.FAILURE;
            }
            places.get(i).write(places.get(i).code(value), whole, first);
        }
        System.arraycopy(whole, start - first, words, 0, count);
        return 0;
    }

    /** Masters poll without end, so each port is logged once a minute at most. */
    private void complain(String port, String cause) {
        long now = System.nanoTime();
        Long last = complaints.get(port);
        if (last == null || now - last >= BETWEEN_COMPLAINTS) {
            complaints.put(port, now);
            LOG.warn("A read of {} gets exception 4: {}", port, cause);
        }
    }

    private static double number(Reading reading) {
        Object value = reading.value().orElseThrow();
        return value instanceof Double number
                ? number
                : value instanceof Boolean on
                        ? (on ? 1 : 0)
                        : reading.port().kind().labels().indexOf(value.toString());
    }

    /** Checks every value before it writes the first. */
    private static int write(Platform platform, String owner, List<Served> points, int start, int count, char[] words) {
        if (points.isEmpty()
                || !points.stream().allMatch(Served::writable)
                || points.get(0).mapping().start() != start
                || points.get(points.size() - 1).mapping().end() != start + count) {
            return Pdu.ILLEGAL_ADDRESS;
        }
        List<Runnable> writes = new ArrayList<>();
        for (Served point : points) {
            PortInfo port = platform.describe(point.port());
            double number = point.mapping().value(point.mapping().read(words, start));
            // Masters write an action's coil off again after setting it off.
            if (port.kind().form() != PortKind.Form.ACTION || number != 0) {
                Object value = value(port, number);
                Optional<Duration> time = Served.isOutput(port) ? Optional.of(point.claim()) : Optional.empty();
                writes.add(() -> platform.write(port.name(), value, time, owner));
            }
        }
        writes.forEach(Runnable::run);
        return 0;
    }

    private static Object value(PortInfo port, double number) {
        PortKind kind = port.kind();
        Object value = number;
        if (kind.form() == PortKind.Form.CHOICE) {
            boolean listed = number == Math.rint(number)
                    && number >= 0
                    && number < kind.labels().size();
            value = listed ? kind.labels().get((int) number) : value;
        } else if (kind.form() != PortKind.Form.NUMBER && (number == 0 || number == 1)) {
            value = number == 1;
        }
        try {
            return kind.accept(value);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(port.name() + ": " + e.getMessage(), e);
        }
    }
}
