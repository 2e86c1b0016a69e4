package io.backplane.driver.spinor.internal;

import io.backplane.driver.SpiTarget;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Storage;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;

/** An open flash chip. It reads back what it writes and erases, since a chip ignores what it cannot do. */
final class Flash implements Storage {
    static final int SECTOR = 4096;
    static final int BLOCK = 65536;
    static final int LARGE_BLOCK = 262144;

    private static final int WRITE_STATUS = 0x01;
    private static final int PROGRAM = 0x02;
    private static final int READ = 0x03;
    private static final int READ_STATUS = 0x05;
    private static final int WRITE_ENABLE = 0x06;
    private static final int ERASE_SECTOR = 0x20;
    private static final int SST26_UNLOCK = 0x98;
    private static final int ERASE_BLOCK = 0xD8;
    private static final int BUSY = 0x01;

    private static final int HEADER = 4;
    private static final Duration PROGRAM_POLL = Duration.ofNanos(200_000);
    private static final Duration ERASE_POLL = Duration.ofMillis(10);
    /** The slowest operation is erasing a block, at up to 3 s. */
    private static final Duration PATIENCE = Duration.ofSeconds(4);

    private final SpiTarget chip;
    private final SpiTarget confirmed;
    private final Timebase time;
    private final Part part;
    private final int size;
    private final int eraseSize;
    private final boolean readOnly;
    private final byte[] command = new byte[HEADER];
    private final byte[] stored = new byte[SECTOR];

    Flash(SpiTarget chip, Timebase time, Part part, int size, int eraseSize, boolean readOnly) {
        this.chip = chip;
        this.confirmed = chip.confirmedBy(() -> Part.identify(chip).equals(part));
        this.time = time;
        this.part = part;
        this.size = size;
        this.eraseSize = eraseSize;
        this.readOnly = readOnly;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int eraseSize() {
        return eraseSize;
    }

    @Override
    public void read(long position, byte[] data, int offset, int length) {
        Storage.check(position, length, size, 1);
        awaitReady(ERASE_POLL);
        fetch((int) position, data, offset, length);
    }

    @Override
    public void write(long position, byte[] data, int offset, int length) {
        Storage.check(position, length, size, 1);
        Objects.checkFromIndexSize(offset, length, data.length);
        unprotect();
        int page = part.pageSize();
        for (int done = 0; done < length; ) {
            int at = (int) position + done;
            int count = Math.min(Math.min(length - done, page - at % page), chip.maxTransferSize() - HEADER);
            send(WRITE_ENABLE, 0, 1);
            chip.write(header(PROGRAM, at), HEADER, data, offset + done, count);
            awaitReady(PROGRAM_POLL);
            fetch(at, stored, 0, count);
            if (!Arrays.equals(stored, 0, count, data, offset + done, offset + done + count)) {
                throw new HardwareException(
                        Kind.BAD_DATA,
                        "the flash did not store the bytes at " + at + "; erase them first, and check its protection");
            }
            done += count;
        }
    }

    @Override
    public void erase(long position, long length) {
        Storage.check(position, length, size, eraseSize);
        unprotect();
        for (int at = (int) position; at < position + length; at += SECTOR) {
            if (at % eraseSize == 0) {
                send(WRITE_ENABLE, 0, 1);
                send(eraseSize == SECTOR ? ERASE_SECTOR : ERASE_BLOCK, at, HEADER);
                awaitReady(ERASE_POLL);
            }
            fetch(at, stored, 0, SECTOR);
            for (byte cell : stored) {
                if (cell != (byte) 0xFF) {
                    throw new HardwareException(
                            Kind.BAD_DATA,
                            "the flash did not erase at " + at + "; check its protection and erase-size");
                }
            }
        }
    }

    /** Some chips power up protected. On others, protection is someone's choice and stays. */
    private void unprotect() {
        if (readOnly) {
            throw new HardwareException(Kind.INVALID, "the wiring makes this flash read-only");
        }
        awaitReady(ERASE_POLL);
        if (part.needsGlobalUnlock()) {
            send(WRITE_ENABLE, 0, 1);
            send(SST26_UNLOCK, 0, 1);
        } else if (part.powerOnProtection() != 0 && (status() & part.powerOnProtection()) != 0) {
            send(WRITE_ENABLE, 0, 1);
            send(WRITE_STATUS, 0, 2);
            awaitReady(PROGRAM_POLL);
        }
    }

    private void fetch(int position, byte[] data, int offset, int length) {
        int most = chip.maxTransferSize() - HEADER;
        for (int done = 0; done < length; done += most) {
            confirmed.writeRead(
                    header(READ, position + done), HEADER, data, offset + done, Math.min(most, length - done));
        }
    }

    private void awaitReady(Duration poll) {
        time.await(() -> (status() & BUSY) == 0, poll, PATIENCE, "the flash to finish writing");
    }

    private int status() {
        chip.exchange(header(READ_STATUS, 0), 2);
        return command[1];
    }

    private void send(int opcode, int address, int length) {
        chip.write(header(opcode, address), length);
    }

    private byte[] header(int opcode, int address) {
        command[0] = (byte) opcode;
        command[1] = (byte) (address >> 16);
        command[2] = (byte) (address >> 8);
        command[3] = (byte) address;
        return command;
    }
}
