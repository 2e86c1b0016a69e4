package io.backplane.driver.max7219.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.DisplayChip;
import io.backplane.sim.Picture;
import io.backplane.sim.SpiChip;
import java.util.Arrays;
import java.util.HexFormat;
import org.osgi.service.component.annotations.Component;

/** A chain of MAX7219, which power up shut down, scanning one digit, and with noise in their digits. */
@Component
@Names({"max7219", "max7219-digits"})
public final class Max7219Model implements ChipModel {
    private static final byte[] POWER_ON = HexFormat.of().parseHex("00" + "5AC3996618E7A53C" + "00000000000000");
    /** The datasheet's code B: 0 to 9, a minus, E, H, L, P and a blank. */
    private static final byte[] CODE_B = HexFormat.of().parseHex("7E306D79335B5F707F7B014F370E6700");

    @Override
    public Chip create(ChipContext context) {
        return new Chips(context);
    }

    static final class Chips implements SpiChip, DisplayChip {
        private final Tiles tiles;
        private final boolean fromLeft;
        /** The farthest chip comes first in both. */
        private final byte[] shift;

        private final byte[][] registers;

        Chips(ChipContext context) {
            tiles = Tiles.of(context.settings());
            fromLeft = context.settings().get(Max7219Driver.FROM_LEFT);
            shift = context.memory("shift", new byte[2 * tiles.chips()]);
            registers = new byte[tiles.chips()][];
            Arrays.setAll(registers, chip -> context.memory("chip" + chip, POWER_ON));
        }

        @Override
        public void select() {}

        @Override
        public int exchange(int value) {
            int out = shift[0] & 0xFF;
            System.arraycopy(shift, 1, shift, 0, shift.length - 1);
            shift[shift.length - 1] = (byte) value;
            return out;
        }

        @Override
        public void deselect() {
            for (int chip = 0; chip < registers.length; chip++) {
                registers[chip][shift[2 * chip] & 0x0F] = shift[2 * chip + 1];
            }
        }

        /** Returns the segments that glow in a digit of a chip from the left. */
        int glowing(int chip, int digit) {
            byte[] own = registers[fromLeft ? registers.length - 1 - chip : chip];
            int data = own[1 + digit] & 0xFF;
            if ((own[0x0F] & 1) != 0) {
                return 0xFF;
            }
            if ((own[0x0C] & 1) == 0 || digit > (own[0x0B] & 7)) {
                return 0;
            }
            return (own[0x09] >> digit & 1) != 0 ? (data & 0x80) | CODE_B[data & 0x0F] : data;
        }

        @Override
        public Picture picture() {
            byte[] pixels = new byte[8 * tiles.width()];
            for (int chip = 0; chip < registers.length; chip++) {
                for (int led = 0; led < Long.SIZE; led++) {
                    pixels[tiles.pixel(chip, led)] = (byte) -(glowing(chip, led / 8) >> (led % 8) & 1);
                }
            }
            return new Picture(tiles.width(), 8, pixels);
        }
    }
}
