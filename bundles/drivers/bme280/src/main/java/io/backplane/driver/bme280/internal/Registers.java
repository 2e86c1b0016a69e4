package io.backplane.driver.bme280.internal;

import io.backplane.driver.I2cTarget;
import io.backplane.driver.SpiTarget;
import java.util.function.BooleanSupplier;

/** The chip's registers, over whichever bus it is wired to. */
interface Registers {
    /** Fills {@code length} bytes of {@code data} from consecutive registers, in one transfer. */
    void read(int register, byte[] data, int offset, int length);

    void write(int register, int value);

    /** Returns the same registers, where a reply of all zeros or all ones fails unless {@code alive} says otherwise. */
    Registers confirmedBy(BooleanSupplier alive);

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

            @Override
            public Registers confirmedBy(BooleanSupplier alive) {
                return of(chip.confirmedBy(alive));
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

            @Override
            public Registers confirmedBy(BooleanSupplier alive) {
                return of(chip.confirmedBy(alive));
            }
        };
    }
}
