package io.backplane.driver;

import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.port.Unit;
import io.backplane.setting.Setting;
import java.util.function.BooleanSupplier;

/**
 * One chip on an SPI bus. Each method is one transfer under one chip select and allocates nothing. It is not
 * thread-safe, which a device does not need.
 */
public final class SpiTarget {
    /** The chip select that the chip is on. */
    public static final Setting<String> BUS =
            Setting.port("bus", SpiDevice.class, "The SPI chip select; the board's default if omitted");

    private static final Setting<Double> SPEED = speed(Integer.MAX_VALUE);

    private final SpiDevice device;
    private final BooleanSupplier alive;
    private final SpiSegment[] one = {new SpiSegment()};
    private final SpiSegment[] two = {one[0], new SpiSegment()};

    private SpiTarget(SpiDevice device, BooleanSupplier alive) {
        this.alive = alive;
        this.device = device;
    }

    /** Declares the clock rate, 1 MHz by default, of a chip that accepts at most {@code maxHertz}. */
    public static Setting<Double> speed(int maxHertz) {
        return Setting.quantity("speed", Unit.HERTZ, 1_000, maxHertz, "The SPI clock rate")
                .orElse(maxHertz < 1_000_000 ? maxHertz + " Hz" : "1 MHz");
    }

    /** Configures and returns the chip of a device that declared {@link #BUS} and {@link #speed}. */
    public static SpiTarget of(DeviceContext context, int mode) {
        SpiDevice device = context.port(BUS, SpiDevice.class);
        device.configure(new SpiConfig(mode, context.settings().get(SPEED).intValue(), 8, false));
        return new SpiTarget(device, () -> true);
    }

    /**
     * Returns the same chip, on which a reply of all zeros or all ones fails as {@code IO} unless a test passes. SPI
     * has no acknowledgement, so that is how an absent chip reads.
     *
     * @param alive asks this target, not the one returned, for something that a stuck MISO cannot give, such as an ID.
     *     It needs a buffer of its own.
     */
    public SpiTarget confirmedBy(BooleanSupplier alive) {
        return new SpiTarget(device, alive);
    }

    /** Returns the most bytes in one transfer, the command included. */
    public int maxTransferSize() {
        return device.maxTransferSize();
    }

    /** Sends the start of {@code data} and replaces it with what the chip sends meanwhile. */
    public void exchange(byte[] data, int length) {
        one[0].set(data, data, 0, length);
        device.transfer(one);
        confirm(data, 0, length);
    }

    /** Sends the start of {@code command}. */
    public void write(byte[] command, int commandLength) {
        one[0].set(command, null, 0, commandLength);
        device.transfer(one);
    }

    /** Sends the start of {@code command}, then data. */
    public void write(byte[] command, int commandLength, byte[] data, int offset, int length) {
        two[0].set(command, null, 0, commandLength);
        two[1].set(data, null, offset, length);
        device.transfer(two);
    }

    /** Sends the start of {@code command}, then reads while sending zeros. */
    public void writeRead(byte[] command, int commandLength, byte[] data, int offset, int length) {
        two[0].set(command, null, 0, commandLength);
        two[1].set(null, data, offset, length);
        device.transfer(two);
        confirm(data, offset, length);
    }

    private void confirm(byte[] data, int offset, int length) {
        int filling = Blanks.filling(data, offset, length);
        if (filling != Blanks.NOT_BLANK && !alive.getAsBoolean()) {
            throw Blanks.failure(filling, "MISO");
        }
    }
}
