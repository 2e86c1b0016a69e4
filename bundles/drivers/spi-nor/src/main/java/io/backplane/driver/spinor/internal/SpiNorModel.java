package io.backplane.driver.spinor.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.SpiChip;
import java.util.Arrays;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

/**
 * An SST25VF016B, which powers up protected and programs single bytes; or, if the wiring gives a size, a W25Q of that
 * size, whose writes wrap within pages of 256 bytes. Programming only clears bits, and a busy chip only tells its status.
 */
@Component
@Names("spi-nor")
public final class SpiNorModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Cells(context, context.settings().find(SpiNorDriver.SIZE));
    }

    private static final class Cells implements SpiChip {
        private static final int SECTOR = 4096;
        private static final int BUSY = 0x01;
        private static final int ENABLED = 0x02;
        private static final int PROTECTED = 0x1C;

        private final ChipContext context;
        private final boolean sst;
        private final int size;
        private final int block;
        private final byte[] status;
        private final long[] busyUntil;
        private int count;
        private int opcode;
        private int address;
        private int lastNumber = -1;
        private byte[] lastSector = {};

        Cells(ChipContext context, Optional<Integer> size) {
            this.context = context;
            this.sst = size.isEmpty();
            this.size = size.orElse(1 << 21);
            this.block = Math.max(16 * SECTOR, context.settings().get(SpiNorDriver.ERASE_SIZE));
            this.status = context.memory("status", new byte[] {(byte) (sst ? PROTECTED : 0)});
            this.busyUntil = context.numbers("busy", 1);
        }

        @Override
        public void select() {
            count = 0;
            opcode = 0;
            address = 0;
            if (has(BUSY) && context.nanoTime() - busyUntil[0] >= 0) {
                status[0] = (byte) (status[0] & ~(BUSY | ENABLED));
            }
        }

        @Override
        public int exchange(int value) {
            int index = count++;
            if (index == 0) {
                opcode = has(BUSY) && value != 0x05 ? 0 : value;
            } else if (opcode == 0x05) {
                return status[0] & 0xFF;
            } else if (opcode == 0x9F) {
                int id = sst ? 0xBF2541 : 0xEF4000 | Integer.numberOfTrailingZeros(size);
                return (id >> (16 - 8 * ((index - 1) % 3))) & 0xFF;
            } else if (index < 4) {
                address = (address << 8 | value) % size;
            } else if (opcode == 0x03) {
                int at = (address + index - 4) % size;
                return sector(at)[at % SECTOR] & 0xFF;
            } else if (opcode == 0x02 && writable() && (index == 4 || !sst)) {
                int at = (address & ~0xFF) | ((address + index - 4) & 0xFF);
                sector(at)[at % SECTOR] &= (byte) value;
            }
            return 0xFF;
        }

        @Override
        public void deselect() {
            if (opcode == 0x06 || opcode == 0x04) {
                status[0] = (byte) (opcode == 0x06 ? status[0] | ENABLED : status[0] & ~ENABLED);
            } else if (opcode == 0x01 && count == 2 && has(ENABLED)) {
                status[0] = (byte) (address & PROTECTED);
            } else if (opcode == 0x02 && count > 4 && writable()) {
                work(sst ? 10_000 : 700_000);
            } else if ((opcode == 0x20 || opcode == 0xD8) && count == 4 && writable()) {
                int length = opcode == 0x20 ? SECTOR : block;
                for (int at = 0; at < length; at += SECTOR) {
                    Arrays.fill(sector(address - address % length + at), (byte) 0xFF);
                }
                work(25_000_000);
            }
        }

        private void work(long nanos) {
            status[0] |= BUSY;
            busyUntil[0] = context.nanoTime() + nanos;
        }

        private boolean writable() {
            return has(ENABLED) && !has(PROTECTED);
        }

        private boolean has(int bits) {
            return (status[0] & bits) != 0;
        }

        /** Sectors are made on first use, so that a large chip costs no memory. */
        private byte[] sector(int at) {
            if (at / SECTOR != lastNumber) {
                lastNumber = at / SECTOR;
                lastSector = context.persistentMemory("sector" + lastNumber, SECTOR);
            }
            return lastSector;
        }
    }
}
