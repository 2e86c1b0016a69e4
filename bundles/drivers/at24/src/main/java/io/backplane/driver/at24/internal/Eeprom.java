package io.backplane.driver.at24.internal;

import io.backplane.driver.I2cTarget;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Storage;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** An open EEPROM. */
final class Eeprom implements Storage {
    /** Short reads keep the bus free for others, and this length is the most that an SMBus adapter can read. */
    private static final int MAX_READ = 32;

    private static final Duration POLL = Duration.ofMillis(1);
    /** Datasheets promise 5 to 20 ms. */
    private static final Duration WRITE_CYCLE = Duration.ofMillis(25);

    private final I2cTarget[] blocks;
    private final Geometry geometry;
    private final boolean readOnly;
    private final Timebase time;
    private final byte[] stored;

    Eeprom(I2cTarget chip, Geometry geometry, boolean readOnly, Timebase time) {
        this.blocks = IntStream.range(0, geometry.size() / geometry.block())
                .mapToObj(chip::plus)
                .toArray(I2cTarget[]::new);
        this.geometry = geometry;
        this.readOnly = readOnly;
        this.time = time;
        this.stored = new byte[geometry.page()];
    }

    @Override
    public long size() {
        return geometry.size();
    }

    @Override
    public int eraseSize() {
        return 1;
    }

    @Override
    public void read(long position, byte[] data, int offset, int length) {
        Storage.check(position, length, size(), 1);
        for (int done = 0; done < length; ) {
            int at = (int) position + done;
            int count = Math.min(length - done, MAX_READ - at % MAX_READ);
            blocks[at / geometry.block()].readMemory(
                    at % geometry.block(), geometry.width(), data, offset + done, count);
            done += count;
        }
    }

    @Override
    public void write(long position, byte[] data, int offset, int length) {
        Storage.check(position, length, size(), 1);
        Objects.checkFromIndexSize(offset, length, data.length);
        if (readOnly) {
            throw new HardwareException(Kind.INVALID, "the wiring makes this EEPROM read-only");
        }
        for (int done = 0; done < length; ) {
            int at = (int) position + done;
            int count = Math.min(length - done, geometry.page() - at % geometry.page());
            writePage(at, data, offset + done, count);
            done += count;
        }
    }

    @Override
    public void erase(long position, long length) {
        Storage.check(position, length, size(), 1);
        byte[] blank = new byte[(int) length];
        Arrays.fill(blank, (byte) 0xFF);
        write(position, blank, 0, blank.length);
    }

    private void writePage(int at, byte[] data, int offset, int count) {
        I2cTarget chip = blocks[at / geometry.block()];
        chip.writeMemory(at % geometry.block(), geometry.width(), data, offset, count);
        time.await(chip::isReady, POLL, WRITE_CYCLE, "the EEPROM to finish writing");
        // A protected chip acknowledges a write and then ignores it.
        read(at, stored, 0, count);
        if (!Arrays.equals(stored, 0, count, data, offset, offset + count)) {
            throw new HardwareException(
                    Kind.BAD_DATA, "the EEPROM did not store the bytes at " + at + "; check its WP pin and page-size");
        }
    }
}
