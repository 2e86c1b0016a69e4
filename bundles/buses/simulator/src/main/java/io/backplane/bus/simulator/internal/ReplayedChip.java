package io.backplane.bus.simulator.internal;

import io.backplane.port.HardwareException;
import io.backplane.sim.ChipContext;
import io.backplane.sim.I2cChip;
import java.nio.file.Path;

/**
 * A chip frozen as {@code i2cdump} found it. The first byte written selects a register. Later ones are acknowledged
 * and dropped, so a driver's set-up cannot overwrite the evidence.
 */
final class ReplayedChip implements I2cChip {
    private final Path file;
    private final Dump dump;
    /** The selected register plus one, or 0 before the first write. */
    private final long[] pointer;

    private boolean selecting;
    private int bytesRead;

    ReplayedChip(Path file, ChipContext context) {
        this.file = file;
        try {
            dump = Dump.read(file);
        } catch (IllegalArgumentException e) {
            throw new HardwareException(HardwareException.Kind.IO, String.valueOf(e.getMessage()), e);
        }
        pointer = context.numbers("pointer", 1);
    }

    @Override
    public boolean start(int index, boolean read) {
        selecting = !read;
        bytesRead = 0;
        return true;
    }

    @Override
    public boolean write(int value) {
        if (selecting) {
            pointer[0] = value + 1L;
            selecting = false;
        }
        return true;
    }

    @Override
    public int read() {
        int first = pointer[0] == 0 ? dump.firstRegister() : (int) pointer[0] - 1;
        int register = (first + bytesRead / dump.width()) & 0xFF;
        int value = dump.get(register);
        if (value == Dump.UNKNOWN) {
            throw new HardwareException(
                    HardwareException.Kind.NACK,
                    String.format("register 0x%02X is XX or missing in %s; dump a range that has it", register, file));
        }
        // i2cdump prints SMBus words, whose low byte is the first on the wire.
        return (value >> (8 * (bytesRead++ % dump.width()))) & 0xFF;
    }
}
