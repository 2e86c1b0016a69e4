package io.backplane.service.modbus.internal;

import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Reads and writes the points of one slave. Neighbours are read in one request, which serves each of them once, for 100 ms;
 * so reading the same point twice always asks twice. Once the slave has refused such a request, its points
 * are read singly, so that a wrong address fails only its own.
 */
final class Registers {
    static final Setting<Integer> MAX_READ = Setting.integer(
                    "max-read", 1, 125, "The most registers in one request; coils count a sixteenth")
            .orElse("125");
    static final Setting<Integer> MAX_GAP = Setting.integer(
                    "max-gap", 0, 123, "How many addresses that no point has may be read to join two requests")
            .orElse("0");
    static final Setting<Boolean> WRITE_MULTIPLE = Setting.flag(
                    "write-multiple", "Whether even one coil or register is written with function 15 or 16")
            .orElse("off");

    private static final long LIFETIME = 100_000_000;

    /** What one request reads. */
    private static final class Block {
        final Area area;
        final int start;
        char[] words = {};
        long readAt;
        boolean refused;

        /** The number of the request that filled it, or 0. */
        long reading;

        Block(Area area, int start) {
            this.area = area;
            this.start = start;
        }
    }

    /** One point's way to the slave. */
    final class Cell {
        private final Mapping mapping;
        private Block block;
        private long served;

        private Cell(Mapping mapping, Block block) {
            this.mapping = mapping;
            this.block = block;
        }

        long read() {
            if (block.refused) {
                block = new Block(mapping.area(), mapping.start());
                block.words = new char[mapping.words()];
                served = 0;
            }
            try {
                return readInBlock();
            } catch (HardwareException e) {
                if (e.kind() != HardwareException.Kind.INVALID || block.words.length == mapping.words()) {
                    throw e;
                }
                block.refused = true;
                return read();
            }
        }

        private long readInBlock() {
            if (served == block.reading || block.reading <= lastWrite || time.nanoTime() - block.readAt > LIFETIME) {
                block.reading = 0;
                slave.read(block.area, block.start, block.words.length, block.words);
                block.reading = ++requests;
                block.readAt = time.nanoTime();
            }
            served = block.reading;
            return mapping.read(block.words, block.start);
        }

        void write(long code) {
            if (mapping.width() > 0) {
                slave.read(mapping.area(), mapping.start(), mapping.words(), outgoing);
            }
            mapping.write(code, outgoing, mapping.start());
            lastWrite = ++requests;
            slave.write(mapping.area(), mapping.start(), mapping.words(), outgoing, multiple);
        }
    }

    private final Slave slave;
    private final Timebase time;
    private final boolean multiple;
    private final Map<String, Cell> cells = new HashMap<>();
    private final char[] outgoing = new char[NumberType.INT64.words];
    private long requests;
    private long lastWrite;

    Registers(Slave slave, List<Point> points, Settings settings, Timebase time) {
        this.slave = slave;
        this.time = time;
        this.multiple = settings.get(WRITE_MULTIPLE);
        List<Point> sorted = new ArrayList<>(points);
        sorted.sort(Comparator.comparing((Point point) -> point.mapping().area())
                .thenComparing(point -> point.mapping().start()));
        Block block = null;
        for (Point point : sorted) {
            Mapping at = point.mapping();
            if (point.writeOnly()) {
                cells.put(point.name(), new Cell(at, new Block(at.area(), at.start())));
                continue;
            }
            int most = settings.get(MAX_READ) * (at.area().holdsBits() ? 16 : 1);
            if (block == null
                    || block.area != at.area()
                    || at.start() > block.start + block.words.length + settings.get(MAX_GAP)
                    || at.end() - block.start > Math.max(most, block.words.length)) {
                block = new Block(at.area(), at.start());
            }
            block.words = new char[Math.max(block.words.length, at.end() - block.start)];
            cells.put(point.name(), new Cell(at, block));
        }
    }

    Cell of(Point point) {
        return Objects.requireNonNull(cells.get(point.name()));
    }
}
