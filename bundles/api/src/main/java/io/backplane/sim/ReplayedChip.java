package io.backplane.sim;

import org.jspecify.annotations.Nullable;

/**
 * A chip frozen as {@code i2cdump} found it. The first byte written selects a register. Only the model hears the later
 * ones, so a driver's set-up cannot overwrite the evidence.
 */
final class ReplayedChip implements I2cChip {
    private final Dump dump;
    private final @Nullable RegisterChip model;
    /** The selected register plus one, or 0 before the first write. */
    private final long[] pointer;

    private boolean selecting;
    private int register;
    private int word;
    private int bytesLeft;

    ReplayedChip(ChipContext context, Dump dump, @Nullable RegisterChip model) {
        this.dump = dump;
        this.model = model;
        this.pointer = context.numbers("replayed-pointer", 1);
    }

    @Override
    public boolean start(int index, boolean read) {
        if (index != 0) {
            throw dump.cannot("it holds only the first of the chip's addresses");
        }
        if (model != null) {
            model.start(index, read);
        }
        selecting = !read;
        register = pointer[0] == 0 ? dump.firstRegister() : (int) pointer[0] - 1;
        bytesLeft = 0;
        return true;
    }

    @Override
    public boolean write(int value) {
        if (selecting) {
            pointer[0] = value + 1L;
            selecting = false;
        }
        if (model != null) {
            model.write(value);
        }
        return true;
    }

    @Override
    public int read() {
        if (bytesLeft == 0) {
            int width = model == null ? dump.width() : model.width(register);
            word = model == null ? dump.read(register, width) : model.replayRegister(register, dump);
            bytesLeft = width;
            // Whether the pointer moves at all may depend on a set-up that the model has not seen.
            register = (register + (model != null && model.spansAddresses(register) ? width : 1)) & 0xFF;
        }
        return (word >> (8 * --bytesLeft)) & 0xFF;
    }
}
