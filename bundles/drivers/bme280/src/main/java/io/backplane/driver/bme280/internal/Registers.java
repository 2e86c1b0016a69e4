package io.backplane.driver.bme280.internal;

import io.backplane.driver.I2cTarget;
import io.backplane.driver.SpiTarget;

/** The chip's registers, over whichever bus it is wired to. */
interface Registers {
    /** Fills {@code length} bytes of {@code data} from consecutive registers, in one transfer. */
    void read(int register, byte[] data, int offset, int length);

    void write(int register, int value);

    static Registers of(I2cTarget chip) {
        return new Registers() {
            @Override
            public void read(int register, byte[] data, int offset, int length) {
                chip.readMemory(register, 1, data, offset, length);
            }

            @Override
            public void write(int register, int value) {
                chip.writeByte(register, value);
            }
        };
    }

    /** On SPI the top bit of the register's address says whether it is read. */
    static Registers of(SpiTarget chip) {
        byte[] command = new byte[2];
        return new Registers() {
            @Override
            public void read(int register, byte[] data, int offset, int length) {
                command[0] = (byte) (register | 0x80);
                chip.writeRead(command, 1, data, offset, length);
            }

            @Override
            public void write(int register, int value) {
                command[0] = (byte) (register & 0x7F);
                command[1] = (byte) value;
                chip.write(command, 2);
            }
        };
    }
}
