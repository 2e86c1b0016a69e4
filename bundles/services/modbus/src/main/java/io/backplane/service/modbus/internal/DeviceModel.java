package io.backplane.service.modbus.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.ModbusChip;
import java.util.Arrays;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;

/**
 * A slave that has just the points of the wiring. What is read comes from the simulated world, and what is written acts on
 * it and is lost with the power.
 */
@Component
@Names(DeviceDriver.NAME)
public final class DeviceModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        Responder responder = new Responder(new Memory(context));
        return (ModbusChip) responder::respond;
    }

    private static final class Memory implements Responder.Store {
        private final ChipContext context;
        private final Point[] points;
        private final String[] keys;
        private final int maxGap;

        /** A request's words, with room on both sides for a number that it covers in part. */
        private final char[] window = new char[Area.COIL.mostRead() + 2 * MARGIN];

        private static final int MARGIN = 3;

        Memory(ChipContext context) {
            this.context = context;
            points = Point.all(context.settings()).toArray(Point[]::new);
            keys = Stream.of(points).map(point -> "point " + point.name()).toArray(String[]::new);
            maxGap = context.settings().get(Registers.MAX_GAP);
            for (int i = 0; i < points.length; i++) {
                drive(i);
            }
        }

        @Override
        public int read(Area area, int start, int count, char[] words) {
            int fault = fill(area, start, count);
            System.arraycopy(window, MARGIN, words, 0, count);
            return fault;
        }

        @Override
        public int write(Area area, int start, int count, char[] words) {
            int fault = fill(area, start, count);
            System.arraycopy(words, 0, window, MARGIN, count);
            for (int i = 0; i < points.length && fault == 0; i++) {
                if (covers(points[i].mapping(), area, start, count)) {
                    stored(i)[0] = points[i].mapping().read(window, start - MARGIN);
                    drive(i);
                }
            }
            return fault;
        }

        /** What is only read goes in first, so that a point that is written decides the bits that they share. */
        private int fill(Area area, int start, int count) {
            Arrays.fill(window, 0, count + 2 * MARGIN, (char) 0);
            for (int i = 0; i < 2 * points.length; i++) {
                Point point = points[i % points.length];
                boolean sensed = point.role() == Point.Role.SENSOR || point.role() == Point.Role.BINARY_INPUT;
                if (sensed == (i < points.length) && covers(point.mapping(), area, start, count)) {
                    double value = sensed ? context.sense(point.name()) : 0;
                    value = Double.isNaN(value) ? 0 : value;
                    if (sensed
                            && !point.mapping().fits(value)
                            && point.invalid().isEmpty()) {
                        return Pdu.FAILURE;
                    }
                    long code = !sensed
                            ? stored(i - points.length)[0]
                            : point.mapping().fits(value)
                                    ? point.mapping().code(value)
                                    : point.invalid().getAsLong();
                    point.mapping().write(code, window, start - MARGIN);
                }
            }
            for (int address = start; address < start + count; address++) {
                if (!exists(area, address)) {
                    return Pdu.ILLEGAL_ADDRESS;
                }
            }
            return 0;
        }

        private boolean exists(Area area, int address) {
            for (Point point : points) {
                if (covers(point.mapping(), area, address - maxGap, maxGap + 1)) {
                    return true;
                }
            }
            return false;
        }

        private static boolean covers(Mapping at, Area area, int start, int count) {
            return at.area() == area && at.start() < start + count && at.end() > start;
        }

        private long[] stored(int point) {
            return context.numbers(keys[point], 1);
        }

        private void drive(int point) {
            if (points[point].isOutput()) {
                context.drive(
                        points[point].name(),
                        Math.max(0, Math.min(100, points[point].mapping().value(stored(point)[0]))));
            }
        }
    }
}
