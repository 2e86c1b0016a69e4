package io.backplane.driver;

import io.backplane.port.HardwareException;
import java.util.ArrayList;
import java.util.List;

/**
 * What the registers of an I2C chip should hold. {@link #apply} writes only what differs, so it suits {@code open},
 * which must not disturb a running chip, and also restores a chip that was reset. It is not thread-safe, which a device
 * does not need.
 */
public final class RegisterSetup {
    private record Field(int register, boolean wide, int mask, int bits) {}

    private final I2cTarget chip;
    private final Runnable identify;
    private final List<Field> fields = new ArrayList<>();

    /**
     * Starts with no register.
     *
     * @param identify throws unless the right chip answers. It runs before anything is written, so that neither another
     *     chip's registers nor the ones and zeros of a dead bus are written back.
     */
    public RegisterSetup(I2cTarget chip, Runnable identify) {
        this.chip = chip;
        this.identify = identify;
    }

    /** Wants {@code bits} under the {@code mask} of an 8-bit register, whose other bits stay. Returns this setup. */
    public RegisterSetup ofByte(int register, int mask, int bits) {
        fields.add(new Field(register, false, mask, bits & mask));
        return this;
    }

    /** Does the same for a 16-bit register that goes high byte first. */
    public RegisterSetup ofWord(int register, int mask, int bits) {
        fields.add(new Field(register, true, mask, bits & mask));
        return this;
    }

    /** Reads each register in the order given, corrects it, and returns whether any was wrong. Allocates nothing. */
    public boolean apply() {
        boolean changed = false;
        for (int i = 0; i < fields.size(); i++) {
            Field field = fields.get(i);
            int found = field.wide ? chip.readWord(field.register) : chip.readByte(field.register);
            if ((found & field.mask) == field.bits) {
                continue;
            }
            if (!changed) {
                identify.run();
                changed = true;
            }
            if (field.wide) {
                chip.writeWord(field.register, (found & ~field.mask) | field.bits);
            } else {
                chip.writeByte(field.register, (found & ~field.mask) | field.bits);
            }
        }
        return changed;
    }

    /** Like {@link #apply}, for a chip that can be locked: it fails as {@code IO} if what was written does not stay. */
    public boolean enforce() {
        boolean changed = apply();
        if (changed && apply()) {
            throw new HardwareException(
                    HardwareException.Kind.IO,
                    "the chip ignores its settings; other software has locked it until it loses power");
        }
        return changed;
    }
}
