package io.backplane.testkit.internal;

import io.backplane.sim.ChipContext;
import io.backplane.sim.SerialChip;
import java.nio.ByteBuffer;

/** The bytes on their way between a driver and a serial chip. They are kept with the chip, so they outlast a swap. */
public final class SerialWires {
    private static final int CAPACITY = 4096;
    private static final int ROOM = 1024;
    private static final byte[] EMPTY = new byte[CAPACITY];
    private static final int HEARD = 0;
    private static final int SAID = 1;

    private ByteBuffer heard = ByteBuffer.wrap(EMPTY);
    private ByteBuffer said = heard;

    /** Gives bytes to a chip. Like a UART, it loses those that it has no room for. */
    public void write(ChipContext host, SerialChip chip, byte[] data, int offset, int length) {
        long[] counts = load(host);
        heard.put(data, offset, Math.min(length, heard.remaining()));
        converse(chip, counts);
    }

    /** Takes what a chip has sent by now, and returns how many bytes that is. */
    public int read(ChipContext host, SerialChip chip, byte[] data, int offset, int length) {
        long[] counts = load(host);
        converse(chip, counts);
        int count = Math.min(length, said.position());
        counts[SAID] = said.flip().get(data, offset, count).compact().position();
        return count;
    }

    @SuppressWarnings({"ReferenceEquality", "ByteBufferBackingArray"}) // A loss of power replaces the arrays.
    private long[] load(ChipContext host) {
        byte[] in = host.memory("(heard)", EMPTY);
        if (heard.array() != in) {
            heard = ByteBuffer.wrap(in);
            said = ByteBuffer.wrap(host.memory("(said)", EMPTY));
        }
        long[] counts = host.numbers("(serial)", 2);
        heard.clear().position((int) counts[HEARD]);
        said.clear().position((int) counts[SAID]);
        return counts;
    }

    private void converse(SerialChip chip, long[] counts) {
        int kept = Math.min(said.position(), CAPACITY - ROOM);
        chip.converse(heard.flip(), said.position(kept));
        counts[HEARD] = heard.compact().position();
        counts[SAID] = said.position();
    }
}
