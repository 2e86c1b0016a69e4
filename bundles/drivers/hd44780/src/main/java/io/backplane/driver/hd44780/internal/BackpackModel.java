package io.backplane.driver.hd44780.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** A PCF8574 with a display on its pins, which are all high after power-on. */
@Component
@Names("hd44780-pcf8574")
public final class BackpackModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Pins(context);
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("a display's text cannot be read through its backpack");
    }

    private static final class Pins implements I2cChip {
        private final ChipContext context;
        private final Controller controller;
        private final byte[] latch;

        Pins(ChipContext context) {
            this.context = context;
            controller = new Controller(context);
            latch = context.memory("latch", new byte[] {-1});
            context.drive("backlight", latch[0] >> 3 & 1);
        }

        @Override
        public boolean start(int index, boolean read) {
            return true;
        }

        @Override
        public boolean write(int value) {
            if ((latch[0] & 0x06) == 0x04 && (value & 0x04) == 0) {
                controller.clock((latch[0] & 1) != 0, latch[0] >> 4 & 0xF);
            }
            latch[0] = (byte) value;
            context.drive("backlight", value >> 3 & 1);
            return true;
        }

        /** The backlight's transistor holds P3 low. */
        @Override
        public int read() {
            return latch[0] & 0xF7;
        }
    }
}
