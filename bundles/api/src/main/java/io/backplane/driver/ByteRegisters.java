package io.backplane.driver;

import io.backplane.bus.SpiDevice;
import java.util.function.BooleanSupplier;

/**
 * The 8-bit registers of a chip that can be wired to I2C or to SPI. On SPI, bit 7 of a register's address is set to read
 * and clear to write. Each method is one transfer and allocates nothing. It is not thread-safe, which a device does not
 * need.
 */
public abstract class ByteRegisters {
    private final byte[] one = new byte[1];

    private ByteRegisters() {}

    /**
     * Returns the chip of a device that was declared with {@link I2cTarget#declare}, {@link I2cTarget#BUS_OR_SPI} and
     * {@link SpiTarget#speed}.
     *
     * @param burstBit the bit of an address that asks for more than one byte on SPI, or 0 if the chip needs none
     */
    public static ByteRegisters of(DeviceContext context, int spiMode, int burstBit) {
        return context.findPort(I2cTarget.BUS_OR_SPI, SpiDevice.class).isPresent()
                ? new OverSpi(SpiTarget.of(context, spiMode), burstBit)
                : new OverI2c(I2cTarget.of(context));
    }

    /** Reads consecutive registers. */
    public abstract void read(int register, byte[] data, int offset, int length);

    /** Reads one register, unsigned. */
    public final int read(int register) {
        read(register, one, 0, 1);
        return one[0] & 0xFF;
    }

    /** Writes one register. */
    public abstract void write(int register, int value);

    /** Returns the same chip, as {@link SpiTarget#confirmedBy} does. */
    public abstract ByteRegisters confirmedBy(BooleanSupplier alive);

    /** Returns whether the chip is on SPI. */
    public final boolean isOnSpi() {
        return this instanceof OverSpi;
    }

    private static final class OverI2c extends ByteRegisters {
        private final I2cTarget chip;

        OverI2c(I2cTarget chip) {
            this.chip = chip;
        }

        @Override
        public void read(int register, byte[] data, int offset, int length) {
            chip.readMemory(register, 1, data, offset, length);
        }

        @Override
        public void write(int register, int value) {
            chip.writeByte(register, value);
        }

        @Override
        public ByteRegisters confirmedBy(BooleanSupplier alive) {
            return new OverI2c(chip.confirmedBy(alive));
        }
    }

    private static final class OverSpi extends ByteRegisters {
        private static final int READ = 0x80;

        private final SpiTarget chip;
        private final int burstBit;
        private final byte[] command = new byte[2];

        OverSpi(SpiTarget chip, int burstBit) {
            this.chip = chip;
            this.burstBit = burstBit;
        }

        @Override
        public void read(int register, byte[] data, int offset, int length) {
            command[0] = (byte) (register | READ | (length > 1 ? burstBit : 0));
            chip.writeRead(command, 1, data, offset, length);
        }

        @Override
        public void write(int register, int value) {
            command[0] = (byte) (register & ~READ);
            command[1] = (byte) value;
            chip.write(command, 2);
        }

        @Override
        public ByteRegisters confirmedBy(BooleanSupplier alive) {
            return new OverSpi(chip.confirmedBy(alive), burstBit);
        }
    }
}
