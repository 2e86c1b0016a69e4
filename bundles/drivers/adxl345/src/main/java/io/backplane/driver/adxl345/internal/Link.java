package io.backplane.driver.adxl345.internal;

import io.backplane.driver.I2cTarget;
import io.backplane.driver.SpiTarget;

/** The registers on either bus. */
interface Link {
    void read(int register, byte[] data, int length);

    void write(int register, int value);

    static Link over(I2cTarget chip) {
        return new Link() {
            @Override
            public void read(int register, byte[] data, int length) {
                chip.readMemory(register, 1, data, 0, length);
            }

            @Override
            public void write(int register, int value) {
                chip.writeByte(register, value);
            }
        };
    }

    /** On SPI, bit 7 of the address asks for a read, and bit 6 for more than one byte. */
    static Link over(SpiTarget chip) {
        byte[] command = new byte[2];
        return new Link() {
            @Override
            public void read(int register, byte[] data, int length) {
                command[0] = (byte) (register | (length > 1 ? 0xC0 : 0x80));
                chip.writeRead(command, 1, data, 0, length);
            }

            @Override
            public void write(int register, int value) {
                command[0] = (byte) register;
                command[1] = (byte) value;
                chip.write(command, 2);
            }
        };
    }
}
