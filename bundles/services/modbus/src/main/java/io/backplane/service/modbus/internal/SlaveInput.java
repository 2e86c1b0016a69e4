package io.backplane.service.modbus.internal;

import io.backplane.driver.Timebase;
import io.backplane.port.BinaryInput;
import io.backplane.port.EdgeListener;
import io.backplane.port.Subscription;
import org.jspecify.annotations.Nullable;

/** A switch in a slave. A slave cannot speak up, so edges are found by polling, and only while someone listens. */
final class SlaveInput implements BinaryInput {
    private final Registers.Cell cell;
    private final Timebase time;

    /** By point: 0 if its state has not been seen, 1 for off and 2 for on. It outlasts a swap, so that no edge is lost. */
    private final long[] seen;

    private final int index;
    private volatile @Nullable EdgeListener listener;

    SlaveInput(Registers.Cell cell, Timebase time, long[] seen, int index) {
        this.cell = cell;
        this.time = time;
        this.seen = seen;
        this.index = index;
    }

    @Override
    public boolean isOn() {
        boolean on = cell.read() != 0;
        long before = seen[index];
        seen[index] = on ? 2 : 1;
        EdgeListener present = listener;
        if (present != null && before == (on ? 1 : 2)) {
            present.edge(on, time.nanoTime(), 0);
        }
        return on;
    }

    @Override
    public Subscription listen(EdgeListener next) {
        listener = next;
        return () -> listener = null;
    }

    void poll() {
        if (listener != null) {
            isOn();
        } else {
            seen[index] = 0;
        }
    }
}
