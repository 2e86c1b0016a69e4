package io.backplane.bus.linux.i2c.internal;

import io.backplane.linux.Abi;

/** The numbers of {@code linux/i2c-dev.h} and {@code linux/i2c.h}. */
final class I2cDev {
    static final int I2C_TIMEOUT = 0x0702;
    static final int I2C_SLAVE = 0x0703;
    static final int I2C_TENBIT = 0x0704;
    static final int I2C_FUNCS = 0x0705;
    static final int I2C_SLAVE_FORCE = 0x0706;
    static final int I2C_RDWR = 0x0707;
    static final int I2C_PEC = 0x0708;
    static final int I2C_SMBUS = 0x0720;

    static final int I2C_SMBUS_QUICK = 0;
    static final int I2C_SMBUS_BYTE = 1;
    static final int I2C_SMBUS_BYTE_DATA = 2;
    static final int I2C_SMBUS_WORD_DATA = 3;
    static final int I2C_SMBUS_PROC_CALL = 4;
    static final int I2C_SMBUS_BLOCK_DATA = 5;
    static final int I2C_SMBUS_I2C_BLOCK_DATA = 8;
    static final int I2C_SMBUS_BLOCK_MAX = 32;

    /** In {@code struct i2c_msg}, which starts with the address. */
    static final int MSG_FLAGS = 2;

    static final int MSG_LENGTH = 4;
    static final int MSG_BUFFER = 8;

    /** In {@code struct i2c_smbus_ioctl_data}, which starts with the direction. */
    static final int SMBUS_COMMAND = 1;

    static final int SMBUS_SIZE = 4;
    static final int SMBUS_DATA = 8;

    /** What an adapter can do: each is {@code I2C_FUNC_} and its name. */
    enum Capability {
        I2C(0x1),
        TEN_BIT_ADDR(0x2),
        SMBUS_PEC(0x8),
        NOSTART(0x10),
        SMBUS_QUICK(0x1_0000),
        SMBUS_READ_BYTE(0x2_0000),
        SMBUS_WRITE_BYTE(0x4_0000),
        SMBUS_READ_BYTE_DATA(0x8_0000),
        SMBUS_WRITE_BYTE_DATA(0x10_0000),
        SMBUS_READ_WORD_DATA(0x20_0000),
        SMBUS_WRITE_WORD_DATA(0x40_0000),
        SMBUS_PROC_CALL(0x80_0000),
        SMBUS_READ_BLOCK_DATA(0x100_0000),
        SMBUS_WRITE_BLOCK_DATA(0x200_0000),
        SMBUS_READ_I2C_BLOCK(0x400_0000),
        SMBUS_WRITE_I2C_BLOCK(0x800_0000);

        final int bit;

        Capability(int bit) {
            this.bit = bit;
        }

        String macro() {
            return "I2C_FUNC_" + name().replace("TEN_BIT", "10BIT");
        }
    }

    private I2cDev() {}

    static int messageSize(Abi abi) {
        return MSG_BUFFER + abi.word();
    }

    /** In {@code struct i2c_rdwr_ioctl_data}, after the pointer to the messages. */
    static int countOffset(Abi abi) {
        return abi.word();
    }
}
