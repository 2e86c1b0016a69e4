package io.backplane.sim;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * The commonest kind of I2C chip: the first byte written sets a register pointer, and further bytes, high byte first,
 * move through the registers. The pointer outlasts the transaction.
 */
@ConsumerType
public abstract class RegisterChip implements I2cChip {
    private final long[] pointer;
    private boolean expectsPointer;
    private int moved;
    private int word;

    /** Keeps the pointer in the context's numbers, under the name {@code pointer}. */
    protected RegisterChip(ChipContext context) {
        pointer = context.numbers("pointer", 1);
    }

    /** Returns a register's contents as its first byte is clocked out. */
    protected abstract int readRegister(int register);

    /** Takes a register's contents once its last byte has arrived. */
    protected abstract void writeRegister(int register, int value);

    /** Returns a register's width in bytes, 1 to 4. */
    protected int width(int register) {
        return 1;
    }

    /** Returns where the pointer goes after a whole register has moved. */
    protected int next(int register) {
        return (register + 1) & 0xFF;
    }

    /**
     * Returns a register's contents in a replay: by default, what was dumped. Override it for a register that depends
     * on what the driver writes, such as a page or a calibration; {@link #writeRegister} still hears that. Throw
     * {@link Dump#cannot} where the dump does not tell.
     */
    protected int replayRegister(int register, Dump dump) {
        if (!spansAddresses(register)) {
            return dump.read(register, width(register));
        }
        int value = 0;
        for (int i = 0; i < width(register); i++) {
            value = value << 8 | dump.read((register + i) & 0xFF, 1);
        }
        return value;
    }

    /** Returns whether each byte of a register has an address of its own. */
    final boolean spansAddresses(int register) {
        return next(register) == register + width(register);
    }

    @Override
    public boolean start(int index, boolean read) {
        expectsPointer = !read;
        moved = 0;
        return true;
    }

    @Override
    public boolean write(int value) {
        if (expectsPointer) {
            expectsPointer = false;
            pointer[0] = value;
            return true;
        }
        int register = (int) pointer[0];
        word = moved == 0 ? value : word << 8 | value;
        if (++moved == width(register)) {
            writeRegister(register, word);
            advance(register);
        }
        return true;
    }

    @Override
    public int read() {
        int register = (int) pointer[0];
        if (moved == 0) {
            word = readRegister(register);
        }
        int left = width(register) - ++moved;
        if (left == 0) {
            advance(register);
        }
        return (word >> (8 * left)) & 0xFF;
    }

    private void advance(int register) {
        moved = 0;
        pointer[0] = next(register);
    }
}
