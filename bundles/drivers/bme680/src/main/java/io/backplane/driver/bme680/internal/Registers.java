package io.backplane.driver.bme680.internal;

import io.backplane.driver.I2cTarget;
import io.backplane.driver.SpiTarget;

/** The chip's registers, by the addresses that they have on I2C. */
interface Registers {
    void read(int register, byte[] data, int offset, int length);

    void write(int register, int value);

    record OverI2c(I2cTarget chip) implements Registers {
        @Override
        public void read(int register, byte[] data, int offset, int length) {
            chip.readMemory(register, 1, data, offset, length);
        }

        @Override
        public void write(int register, int value) {
            chip.writeByte(register, value);
        }
    }

    /** SPI has seven bits for an address, and a page for the eighth. A reset changes the page, so it is always set. */
    final class OverSpi implements Registers {
        private static final byte STATUS = 0x73;

        private final SpiTarget chip;
        private final byte[] command = new byte[2];

        OverSpi(SpiTarget chip) {
            this.chip = chip;
        }

        @Override
        public void read(int register, byte[] data, int offset, int length) {
            turnTo(register);
            command[0] = (byte) (register | 0x80);
            chip.writeRead(command, 1, data, offset, length);
        }

        @Override
        public void write(int register, int value) {
            turnTo(register);
            put(register & 0x7F, value);
        }

        private void turnTo(int register) {
            put(STATUS, register < 0x80 ? 0x10 : 0);
        }

        private void put(int address, int value) {
            command[0] = (byte) address;
            command[1] = (byte) value;
            chip.write(command, 2);
        }
    }
}
