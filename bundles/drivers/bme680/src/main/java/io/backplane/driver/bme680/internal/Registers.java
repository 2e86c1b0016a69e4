package io.backplane.driver.bme680.internal;

import io.backplane.driver.ByteRegisters;

/**
 * The chip's registers, by the addresses that they have on I2C. SPI has seven bits for an address, and a page for the
 * eighth. A reset changes the page, so it is always set.
 */
record Registers(ByteRegisters chip) {
    private static final int PAGE = 0x73;

    private ByteRegisters at(int register) {
        if (chip.isOnSpi()) {
            chip.write(PAGE, register < 0x80 ? 0x10 : 0);
        }
        return chip;
    }

    void read(int register, byte[] data, int offset, int length) {
        at(register).read(register, data, offset, length);
    }

    int read(int register) {
        return at(register).read(register);
    }

    void write(int register, int value) {
        at(register).write(register, value);
    }
}
