package io.backplane.sim;

import io.backplane.driver.CheckedWords;
import java.nio.ByteBuffer;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An I2C chip in Sensirion's manner: it takes a command, perhaps with a word, is silent while it works, and then gives
 * its reply once. Each word is followed by a CRC.
 */
@ConsumerType
public abstract class CommandChip implements I2cChip {
    private static final int BUSY = 0;
    private static final int UNTIL = 1;
    private static final int LENGTH = 2;

    private final ChipContext context;
    private final int commandBytes;
    private final long[] state;
    private final ByteBuffer reply;
    private final ByteBuffer heard = ByteBuffer.allocate(5);

    /** Makes a chip whose commands have 1 or 2 bytes. It keeps its memory and numbers under the name {@code reply}. */
    protected CommandChip(ChipContext context, int commandBytes) {
        this.context = context;
        this.commandBytes = commandBytes;
        state = context.numbers("reply", 3);
        reply = ByteBuffer.wrap(context.memory("reply", new byte[3 * CheckedWords.MAX_WORDS]));
    }

    /** Returns whether the chip acknowledges a command now. */
    protected abstract boolean accepts(int command);

    /** Carries out a command when its message ends. The word is -1 if there was none. */
    protected abstract void execute(int command, int word);

    /** Hears a read when no reply waits. Unless it calls {@link #reply}, the read is not acknowledged. */
    protected void readUnasked() {}

    /** Adds a word to the reply. */
    protected final void reply(long word) {
        int at = (int) state[LENGTH];
        reply.putChar(at, (char) word).put(at + 2, (byte) CheckedWords.crc(reply.array(), at, 2));
        state[LENGTH] += 3;
    }

    /** Keeps the chip silent for a time. */
    protected final void work(long nanos) {
        state[BUSY] = 1;
        state[UNTIL] = context.nanoTime() + nanos;
    }

    @Override
    public final boolean start(int index, boolean read) {
        stop();
        if (state[BUSY] != 0 && context.nanoTime() - state[UNTIL] < 0) {
            return false;
        }
        reply.clear();
        if (read && state[LENGTH] == 0) {
            readUnasked();
        }
        reply.limit(read ? (int) state[LENGTH] : reply.capacity());
        state[LENGTH] = 0;
        return reply.hasRemaining();
    }

    @Override
    public final boolean write(int value) {
        boolean taken = heard.position() < commandBytes + 3;
        if (taken) {
            int length = heard.put((byte) value).position();
            taken = length == commandBytes
                    ? accepts(command())
                    : length < commandBytes + 3 || value == CheckedWords.crc(heard.array(), commandBytes, 2);
        }
        if (!taken) {
            heard.clear();
        }
        return taken;
    }

    @Override
    public final int read() {
        return reply.hasRemaining() ? reply.get() & 0xFF : 0xFF;
    }

    @Override
    public final void stop() {
        int length = heard.position();
        heard.clear();
        if (length == commandBytes || length == commandBytes + 3) {
            execute(command(), length == commandBytes ? -1 : heard.getChar(commandBytes));
        }
    }

    private int command() {
        return commandBytes == 1 ? heard.get(0) & 0xFF : heard.getChar(0);
    }
}
