package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Review;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.osgi.service.component.annotations.Component;

/** A slave, with a port for each of its points. */
@Component
@Names(DeviceDriver.NAME)
public final class DeviceDriver implements Driver {
    static final String NAME = "modbus-device";

    private static final Setting<String> BUS =
            Setting.port("bus", ModbusBus.class, "The modbus-rtu or modbus-tcp that it is on");
    private static final Setting<Integer> ADDRESS =
            Setting.integer("address", 0, 255, "The slave's address, or its unit identifier; on RTU, 1 to 247");
    private static final Setting<Duration> TIMEOUT = Setting.duration(
                    "timeout", Duration.ofMillis(10), Duration.ofSeconds(5), "How long the slave may take to answer")
            .orElse("500 ms");
    private static final Setting<Integer> RETRIES = Setting.integer(
                    "retries", 0, 3, "How often a request is repeated after a damaged reply")
            .orElse("1");
    private static final Setting<Duration> POLL = Setting.duration(
                    "poll",
                    Duration.ofMillis(10),
                    Duration.ofHours(1),
                    "How often a switch is read while something waits for its edges")
            .orElse("250 ms");

    /** A keep-alive write is late by this share of its interval at most. */
    private static final int KEEP_ALIVE_CHECKS = 10;

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A Modbus slave, whose coils and registers become ports",
                BUS,
                ADDRESS,
                Point.TABLE,
                TIMEOUT,
                RETRIES,
                Mapping.WORD_ORDER,
                Registers.MAX_READ,
                Registers.MAX_GAP,
                Registers.WRITE_MULTIPLE,
                POLL);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Map<String, Point> writers = new HashMap<>();
        List<Point> points = Mapping.rows(Point.TABLE, settings, row -> {
            Point point = Point.of(row, settings.get(Mapping.WORD_ORDER));
            if (point.isOutput() || point.role() == Point.Role.NUMBER) {
                claim(point, writers);
            }
            return point;
        });
        points.forEach(point -> point.layOut(layout));
    }

    /** A field of a number is usual, and so is a second view of the very same registers. */
    @Override
    public void review(String name, Settings settings, Review review) {
        Map<String, Point> holders = new HashMap<>();
        for (Point point : Point.all(settings)) {
            Mapping at = point.mapping();
            boolean warned = false;
            for (int address = at.start(); at.width() == 0 && address < at.end(); address++) {
                Point other = holders.putIfAbsent(at.area() + " " + address, point);
                if (other != null
                        && !warned
                        && (other.mapping().start() != at.start()
                                || other.mapping().end() != at.end())) {
                    warned = true;
                    review.warn(
                            new SettingException(Point.TABLE, point.name(), at.overlap(other.name(), other.mapping())));
                }
            }
        }
    }

    /** Two points that wrote the same bit would undo each other, and get round each other's claims. */
    private static void claim(Point point, Map<String, Point> writers) {
        Mapping at = point.mapping();
        char[] words = new char[at.words()];
        at.write(at.width() == 0 ? -1 : (1L << at.width()) - 1, words, at.start());
        for (int bit = 0; bit < 16 * words.length; bit++) {
            Point other = (words[bit / 16] >> (bit % 16) & 1) == 0
                    ? null
                    : writers.put(at.area() + " " + (16 * at.start() + bit), point);
            if (other != null) {
                throw new IllegalArgumentException(at + " is already written by " + other.name());
            }
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        List<Point> points = Point.all(settings);
        Slave slave = new Slave(
                context.port(BUS, ModbusBus.class),
                settings.get(ADDRESS),
                settings.get(TIMEOUT),
                settings.get(RETRIES));
        Registers registers = new Registers(slave, points, settings, context.time());
        long[] kept = context.kept(points.size());
        Map<String, Port> ports = new HashMap<>();
        Chores chores = new Chores(context);
        for (int i = 0; i < points.size(); i++) {
            Point point = points.get(i);
            Registers.Cell cell = registers.of(point);
            Port port = switch (point.role()) {
                case SENSOR -> Sensor.of(Unit.ofSymbol(point.unit()), () -> point.value(cell.read()));
                case NUMBER -> new WritableNumber(point, cell);
                case BINARY_INPUT -> new SlaveInput(cell, context.time(), kept, i);
                case ACTUATOR, BINARY_OUTPUT -> new SlaveOutput(point, cell, context, kept, i);
            };
            if (port instanceof SlaveInput input) {
                chores.add(input::poll, settings.get(POLL));
            } else if (port instanceof SlaveOutput output && !point.keepAlive().isZero()) {
                chores.add(output::tend, point.keepAlive().dividedBy(KEEP_ALIVE_CHECKS));
            }
            ports.put(point.name(), port);
        }
        chores.start();
        return name -> Objects.requireNonNull(ports.get(name));
    }

    private record WritableNumber(Point point, Registers.Cell cell) implements ReadablePort, WritablePort {
        @Override
        public Object value() {
            return point.value(cell.read());
        }

        @Override
        public void write(Object value) {
            double number = ((Number) value).doubleValue();
            if (!point.mapping().fits(number)) {
                throw new HardwareException(Kind.INVALID, number + " does not fit " + point.mapping());
            }
            cell.write(point.mapping().code(number));
        }
    }
}
