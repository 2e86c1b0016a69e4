package io.backplane.driver.at24.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import java.util.HashMap;
import java.util.Map;
import org.osgi.service.component.annotations.Component;

/** An EEPROM: a write wraps at the end of its page, is stored at the STOP, and silences the chip for 3 ms. */
@Component
@Names({"at24c01", "at24c02", "at24c04", "at24c08", "at24c16", "at24c32", "at24c64", "at24c128", "at24c256", "at24c512"
})
public final class At24Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        int size = Geometry.of(context.driver()).size();
        return new Cells(context, new Geometry(size, context.settings().get(At24Driver.PAGE_SIZE)));
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        if (dump.width() != 1 || Geometry.of(context.driver()).width() != 1) {
            throw dump.cannot(
                    "this EEPROM needs a byte dump, and at most 2 KiB, since i2cdump sends one byte of address");
        }
        return ChipModel.super.replay(context, dump);
    }

    private static final class Cells implements I2cChip {
        private static final long WRITE_NANOS = 3_000_000;

        private final ChipContext context;
        private final Geometry geometry;
        private final byte[] cells;
        private final long[] counter;
        /** Whether a write cycle was ever started, and when the last one ends. */
        private final long[] cycle;

        private final Map<Integer, Byte> pageBuffer = new HashMap<>();
        private int addressBytes;
        private int address;

        Cells(ChipContext context, Geometry geometry) {
            this.context = context;
            this.geometry = geometry;
            this.cells = context.persistentMemory("cells", geometry.size());
            this.counter = context.numbers("counter", 1);
            this.cycle = context.numbers("cycle", 2);
        }

        @Override
        public boolean start(int index, boolean read) {
            pageBuffer.clear();
            addressBytes = 0;
            address = index;
            return cycle[0] == 0 || context.nanoTime() - cycle[1] >= 0;
        }

        @Override
        public boolean write(int value) {
            if (addressBytes++ < geometry.width()) {
                address = address << 8 | value;
                counter[0] = address % cells.length;
            } else {
                int at = (int) counter[0];
                pageBuffer.put(at, (byte) value);
                counter[0] = at - at % geometry.page() + (at + 1L) % geometry.page();
            }
            return true;
        }

        @Override
        public int read() {
            int at = (int) counter[0];
            counter[0] = (at + 1L) % cells.length;
            return cells[at] & 0xFF;
        }

        @Override
        public void stop() {
            if (!pageBuffer.isEmpty()) {
                pageBuffer.forEach((at, value) -> cells[at] = value);
                pageBuffer.clear();
                cycle[0] = 1;
                cycle[1] = context.nanoTime() + WRITE_NANOS;
            }
        }
    }
}
