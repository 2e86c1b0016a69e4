package io.backplane.bus.linux.i2c.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.I2cMessage;
import io.backplane.linux.Abi;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Replica;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntUnaryOperator;

/** Plays i2c-dev, and logs what it is asked to put on the wire. Reads return 3, 4, 5 and so on. */
class FakeAdapter extends Replica {
    static final String PATH = "21a0000.i2c/i2c-1";

    final List<String> wire = new ArrayList<>();
    final Set<Integer> owned = new HashSet<>();
    long capabilities = 0x0FFF_000B;
    IntUnaryOperator errors = address -> 0;
    long timeout;
    int calls;
    boolean quiet;
    private int selected;
    private boolean pec;

    FakeAdapter(Path root) {
        super(root);
        device("/sys/class/i2c-dev", PATH + "/i2c-dev/i2c-1");
        link("/sys/bus/i2c/devices/i2c-1", "/sys/devices/platform/" + PATH);
    }

    @Override
    public int ioctl(int fd, int request, long argument) {
        calls++;
        switch (request) {
            case I2cDev.I2C_FUNCS -> Buffer.at(argument, 8).putWord(0, capabilities);
            case I2cDev.I2C_TIMEOUT -> timeout = argument;
            case I2cDev.I2C_PEC -> pec = argument != 0;
            case I2cDev.I2C_SLAVE, I2cDev.I2C_SLAVE_FORCE -> {
                if (request == I2cDev.I2C_SLAVE && owned.contains((int) argument)) {
                    return -Errno.EBUSY;
                }
                selected = (int) argument;
            }
            case I2cDev.I2C_RDWR -> {
                return quiet ? 2 : plain(Buffer.at(argument, 16));
            }
            case I2cDev.I2C_SMBUS -> smbus(Buffer.at(argument, 16));
            default -> assertThat(request).isEqualTo(I2cDev.I2C_TENBIT);
        }
        return 0;
    }

    private int plain(Buffer request) {
        int count = request.getInt(I2cDev.countOffset(Abi.HOST));
        int size = I2cDev.messageSize(Abi.HOST);
        StringJoiner transaction = new StringJoiner(" ");
        for (int i = 0; i < count; i++) {
            Buffer message = Buffer.at(request.getWord(0) + (long) i * size, size);
            int flags = message.getShort(I2cDev.MSG_FLAGS);
            int length = message.getShort(I2cDev.MSG_LENGTH);
            Buffer data = Buffer.at(message.getWord(I2cDev.MSG_BUFFER), length);
            int error = errors.applyAsInt(message.getShort(0));
            if (error != 0) {
                return -error;
            }
            transaction.add(String.format("%x/%x:%d", message.getShort(0), flags, length));
            if ((flags & I2cMessage.RECEIVE_LENGTH) != 0) {
                assertThat(length).isEqualTo(data.getByte(0) + 32);
            }
            if ((flags & I2cMessage.READ) != 0) {
                fill(data, 0, length);
            } else {
                transaction.add(hex(data, length));
            }
        }
        wire.add(transaction.toString());
        return count;
    }

    private void smbus(Buffer request) {
        int size = request.getInt(I2cDev.SMBUS_SIZE);
        Buffer data = Buffer.at(request.getWord(I2cDev.SMBUS_DATA), 34);
        boolean read = request.getByte(0) == 1;
        int sent = switch (size) {
            case 0, 1 -> 0;
            case 2 -> 1;
            case 3, 4 -> 2;
            default -> 1 + data.getByte(0);
        };
        wire.add(String.format(
                        "%x %s%d %02x %s%s",
                        selected,
                        read ? "r" : "w",
                        size,
                        request.getByte(I2cDev.SMBUS_COMMAND),
                        read ? "" : hex(data, sent),
                        pec ? "pec" : "")
                .strip());
        fill(data, size == I2cDev.I2C_SMBUS_I2C_BLOCK_DATA ? 1 : 0, 33);
    }

    private static void fill(Buffer data, int from, int length) {
        for (int i = 0; i < length; i++) {
            data.putByte(from + i, 3 + i);
        }
    }

    private static String hex(Buffer data, int length) {
        byte[] bytes = new byte[length];
        data.get(0, bytes, 0, length);
        return HexFormat.of().formatHex(bytes);
    }
}
