package io.backplane.driver;

import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;

/**
 * An actuator that is a number in a chip, such as a duty. It remembers what it wrote, since few chips have a checksum
 * for a write. It allocates nothing, and is not thread-safe, which a device does not need.
 */
public final class PercentRegister implements Actuator {
    private final int fullScale;
    private final IntConsumer write;
    private final IntSupplier read;
    private int written = -1;

    /**
     * Does no I/O.
     *
     * @param fullScale the number that stands for 100 %
     */
    public PercentRegister(int fullScale, IntConsumer write, IntSupplier read) {
        this.fullScale = fullScale;
        this.write = write;
        this.read = read;
    }

    /** Returns the nearest number to a percentage. Only 0 % gives 0, so that coarse steps do not stop a fan. */
    public int code(double percent) {
        return percent == 0 ? 0 : (int) Math.max(1, Math.round(percent * fullScale / 100));
    }

    @Override
    public void set(double percent) {
        int code = code(percent);
        write.accept(code);
        written = code;
    }

    @Override
    public double get() {
        return Math.min(100, read.getAsInt() * 100.0 / fullScale);
    }

    /** Fails as {@code IO} unless the chip holds what was last set. It is for {@link DeviceContext#verify}. */
    public void verify() {
        if (written >= 0 && read.getAsInt() != written) {
            throw new HardwareException(
                    HardwareException.Kind.IO,
                    "the chip has been reset, or something else writes to it; check its supply");
        }
    }

    /** Writes again what was last set, for a chip that wants to hear it or cannot be asked. */
    public void repeat() {
        if (written >= 0) {
            write.accept(written);
        }
    }
}
