package io.backplane.driver;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.nio.ByteBuffer;

/**
 * Sensirion's protocol on I2C: commands of 16 bits, and words that are each followed by a CRC. Each method is one
 * transaction and allocates nothing. It is not thread-safe, which a device does not need.
 */
public final class CheckedWords {
    /** The most words in a reply. */
    public static final int MAX_WORDS = 32;

    private final I2cTarget chip;
    private final ByteBuffer out = ByteBuffer.allocate(5);
    private final ByteBuffer in = ByteBuffer.allocate(3 * MAX_WORDS);

    /** Speaks this protocol to a chip. */
    public CheckedWords(I2cTarget chip) {
        this.chip = chip;
    }

    /** Sends a command. */
    public void send(int command) {
        chip.write(out.putChar(0, (char) command).array(), 0, 2);
    }

    /** Sends a command with one word. */
    public void send(int command, int word) {
        out.putChar(0, (char) command).putChar(2, (char) word);
        chip.write(out.put(4, (byte) crc(out.array(), 2, 2)).array(), 0, 5);
    }

    /** Reads {@code count} words, for {@link #word}. A wrong CRC, as from a dead bus, fails as {@code BAD_DATA}. */
    public void receive(int count) {
        chip.read(in.array(), 0, 3 * count);
        for (int at = 0; at < 3 * count; at += 3) {
            if (crc(in.array(), at, 2) != (in.get(at + 2) & 0xFF)) {
                throw new HardwareException(Kind.BAD_DATA, "the reply's CRC is wrong; check the wires");
            }
        }
    }

    /** Returns a word of the last reply, unsigned; cast to {@code short} for its sign. */
    public int word(int index) {
        return in.getChar(3 * index);
    }

    /** Returns the CRC-8 of some bytes, with the polynomial 0x31 and starting from 0xFF. */
    public static int crc(byte[] data, int offset, int length) {
        int crc = 0xFF;
        for (int bit = 0; bit < 8 * length; bit++) {
            boolean carry = ((crc ^ (data[offset + bit / 8] << (bit % 8))) & 0x80) != 0;
            crc = ((crc << 1) & 0xFF) ^ (carry ? 0x31 : 0);
        }
        return crc;
    }
}
