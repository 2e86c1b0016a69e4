package io.backplane.driver.candevice.internal;

import io.backplane.bus.CanFrame;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The latest frame of one message. The bus's thread fills it, and it is kept for a successor. */
final class Inbox {
    /** How many of the device's kept numbers it takes: its address, the time, the length and the data. */
    static final int NUMBERS = 3 + CanFrame.MAX_LENGTH / Long.BYTES;

    private static final int ADDRESS = 0;
    private static final int TIME = 1;
    private static final int LENGTH = 2;
    private static final int DATA = 3;
    private static final int NOTHING = -1;

    private final Message message;
    private final long[] kept;
    private final int at;
    private final ByteBuffer data = ByteBuffer.wrap(new byte[CanFrame.MAX_LENGTH]);
    private final List<Watch> watches = new ArrayList<>();
    private long time;
    private int length = NOTHING;

    private record Watch(Signal signal, EdgeListener listener) {}

    Inbox(Message message, long[] kept, int at) {
        this.message = message;
        this.kept = kept;
        this.at = at;
        if (kept[at + ADDRESS] == key()) {
            time = kept[at + TIME];
            length = (int) kept[at + LENGTH];
            data.asLongBuffer().put(kept, at + DATA, NUMBERS - DATA);
        }
    }

    /** Is never 0, as numbers that were not kept are. */
    private long key() {
        return (message.address().extended() ? 2L << 32 : 1L << 32)
                + message.address().id();
    }

    synchronized void keep() {
        kept[at + ADDRESS] = key();
        kept[at + TIME] = time;
        kept[at + LENGTH] = length;
        data.asLongBuffer().get(kept, at + DATA, NUMBERS - DATA);
    }

    void offer(CanFrame frame, long nanoTime) {
        if (message.address().matches(frame)) {
            take(frame, nanoTime);
        }
    }

    private synchronized void take(CanFrame frame, long nanoTime) {
        for (int i = 0; i < watches.size(); i++) {
            Field field = watches.get(i).signal().field();
            long level = field.bits(frame.data());
            if (Math.min(length, frame.length()) >= field.bytes() && level != field.bits(data.array())) {
                watches.get(i).listener().edge(level != 0, nanoTime, 0);
            }
        }
        data.put(0, frame.data());
        length = frame.length();
        time = nanoTime;
    }

    synchronized Subscription watch(Signal signal, EdgeListener listener) {
        Watch watch = new Watch(signal, listener);
        watches.add(watch);
        return () -> {
            synchronized (this) {
                watches.remove(watch);
            }
        };
    }

    /** Returns the nanoseconds since the frame came, or the most there are if none has. */
    synchronized long age(long now) {
        return length == NOTHING ? Long.MAX_VALUE : now - time;
    }

    synchronized double read(Signal signal) {
        if (length < signal.field().bytes()) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    "the frame " + message.address() + " has " + length + " bytes, and " + signal.name() + " needs "
                            + signal.field().bytes());
        }
        double value = signal.value(data.array());
        if (!Double.isFinite(value)
                || (signal.invalid().isPresent()
                        && signal.invalid().getAsLong() == signal.field().bits(data.array()))) {
            throw new HardwareException(Kind.BAD_DATA, "the node says that it has no value for " + signal.name());
        }
        return value;
    }
}
