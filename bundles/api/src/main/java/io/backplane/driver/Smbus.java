package io.backplane.driver;

import io.backplane.bus.I2cMessage;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;

/**
 * The SMBus operations on a chip: words go low byte first, and each transfer may carry a packet error code (PEC). It is
 * not thread-safe, which a device does not need.
 */
public final class Smbus {
    /** The most data bytes in a block. */
    public static final int MAX_BLOCK = 32;

    private final I2cTarget chip;
    private final int pecLength;
    private final byte[] out = new byte[MAX_BLOCK + 3];
    private final byte[] in = new byte[MAX_BLOCK + 2];

    /** Speaks SMBus to a chip. With {@code pec}, a reply with a wrong code fails as {@code BAD_DATA}. */
    public Smbus(I2cTarget chip, boolean pec) {
        this.chip = chip;
        this.pecLength = pec ? 1 : 0;
    }

    /** Sends one byte with no command. */
    public void sendByte(int value) {
        send(value, 1);
    }

    /** Receives one byte with no command. */
    public int receiveByte() {
        chip.read(in, 0, 1 + pecLength);
        verify(0, 1);
        return in[0] & 0xFF;
    }

    /** Reads a command's byte. */
    public int readByte(int command) {
        receive(command, 1, false);
        return in[0] & 0xFF;
    }

    /** Writes a command's byte. */
    public void writeByte(int command, int value) {
        out[1] = (byte) value;
        send(command, 2);
    }

    /** Reads a command's word, unsigned. */
    public int readWord(int command) {
        receive(command, 2, false);
        return (in[1] & 0xFF) << 8 | (in[0] & 0xFF);
    }

    /** Writes a command's word. */
    public void writeWord(int command, int value) {
        out[1] = (byte) value;
        out[2] = (byte) (value >> 8);
        send(command, 3);
    }

    /** Reads a block into {@code data}, which has room for {@link #MAX_BLOCK} bytes, and returns its length. */
    public int readBlock(int command, byte[] data) {
        receive(command, 1, true);
        System.arraycopy(in, 1, data, 0, in[0]);
        return in[0];
    }

    /** Writes the first {@code length} bytes of {@code data} as a block. */
    public void writeBlock(int command, byte[] data, int length) {
        if (length < 1 || length > MAX_BLOCK) {
            throw new HardwareException(Kind.INVALID, "an SMBus block has 1 to 32 bytes, not " + length);
        }
        out[1] = (byte) length;
        System.arraycopy(data, 0, out, 2, length);
        send(command, 2 + length);
    }

    private void send(int command, int length) {
        out[0] = (byte) command;
        out[length] = (byte) crc(crc(0, chip.address() << 1), out, length);
        chip.write(out, 0, length + pecLength);
    }

    private void receive(int command, int length, boolean block) {
        out[0] = (byte) command;
        chip.writeRead(out, 1, block ? I2cMessage.RECEIVE_LENGTH : 0, in, 0, length + pecLength);
        if (block && (in[0] < 1 || in[0] > MAX_BLOCK)) {
            throw new HardwareException(Kind.BAD_DATA, "the chip announced a block of " + (in[0] & 0xFF) + " bytes");
        }
        verify(crc(crc(0, chip.address() << 1), command), block ? 1 + in[0] : length);
    }

    private void verify(int sent, int length) {
        if (pecLength == 1 && crc(crc(sent, chip.address() << 1 | 1), in, length) != (in[length] & 0xFF)) {
            throw new HardwareException(Kind.BAD_DATA, "the reply's packet error code is wrong; check the wires");
        }
    }

    private static int crc(int start, byte[] data, int length) {
        int crc = start;
        for (int i = 0; i < length; i++) {
            crc = crc(crc, data[i]);
        }
        return crc;
    }

    /** CRC-8 with the polynomial x^8 + x^2 + x + 1. */
    private static int crc(int start, int next) {
        int crc = (start ^ next) & 0xFF;
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc & 0x80) != 0 ? (crc << 1) ^ 0x107 : crc << 1;
        }
        return crc;
    }
}
