package io.backplane.testkit.internal;

import io.backplane.sim.I2cChip;
import io.backplane.sim.Simulator.Fault;
import io.backplane.sim.SpiChip;
import org.jspecify.annotations.Nullable;

/** What a controller finds on a stuck data line: all is acknowledged, nothing is stored, and every bit is the same. */
public enum StuckChip implements I2cChip, SpiChip {
    ZEROS,
    ONES;

    /** Returns what stands in for a chip with a fault, if it is one of these. */
    public static @Nullable StuckChip of(Fault fault) {
        return fault == Fault.ZEROS ? ZEROS : fault == Fault.ONES ? ONES : null;
    }

    @Override
    public boolean start(int index, boolean read) {
        return true;
    }

    @Override
    public boolean write(int value) {
        return true;
    }

    @Override
    public int read() {
        return this == ZEROS ? 0 : 0xFF;
    }

    @Override
    public void select() {}

    @Override
    public int exchange(int value) {
        return read();
    }
}
