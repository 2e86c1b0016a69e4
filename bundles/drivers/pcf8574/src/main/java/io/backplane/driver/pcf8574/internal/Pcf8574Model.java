package io.backplane.driver.pcf8574.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** A latch that starts high and cannot be read: a pin is low if the latch or the outside pulls it down. */
@Component
@Names({"pcf8574", "pcf8574a"})
public final class Pcf8574Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Latch(context);
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot(
                "a PCF8574 has no registers, and takes the register numbers that i2cdump sends for its outputs");
    }

    private static final class Latch implements I2cChip {
        private final ChipContext context;
        private final byte[] latch;

        Latch(ChipContext context) {
            this.context = context;
            this.latch = context.memory("latch", new byte[] {(byte) 0xFF});
            write(latch[0]);
        }

        @Override
        public boolean start(int index, boolean read) {
            return true;
        }

        @Override
        public boolean write(int value) {
            latch[0] = (byte) value;
            for (int line = 0; line < 8; line++) {
                context.drive(Integer.toString(line), (value >> line) & 1);
            }
            return true;
        }

        @Override
        public int read() {
            int pins = latch[0] & 0xFF;
            for (int line = 0; line < 8; line++) {
                pins &= context.sense(Integer.toString(line)) == 0 ? ~(1 << line) : 0xFF;
            }
            return pins;
        }
    }
}
