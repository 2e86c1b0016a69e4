package io.backplane.core.internal.device;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.port.HardwareException.Kind;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A read waits in short slices at a gate of its own, so that it holds up neither a write nor a swap. */
final class SerialHandle extends Handle<SerialPort> implements SerialPort {
    private static final long SLICE = 20_000_000;

    /** Each whole number of milliseconds in a slice, so that a read allocates nothing. */
    private static final Duration[] WAITS = LongStream.rangeClosed(0, SLICE / 1_000_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private volatile @Nullable SerialConfig config;

    SerialHandle(Mount mount) {
        super(SerialPort.class, mount);
    }

    @Override
    public void configure(SerialConfig next) {
        Objects.requireNonNull(next);
        run("configure", 0, (port, session) -> {
            port.configure(next);
            config = next;
        });
    }

    @Override
    public void write(byte[] data, int offset, int length, Duration timeout) {
        Objects.checkFromIndexSize(offset, length, data.length);
        Gate gate = enter("write", nanos(timeout), rack().timeouts().call());
        Session session = gate.open();
        try {
            port(session).write(data, offset, length, timeout);
            rack().taps().serial(name(), true, data, offset, length);
        } catch (Throwable e) {
            throw failed(session, e);
        } finally {
            gate.leave();
        }
    }

    @Override
    public int read(byte[] data, int offset, int length, Duration timeout) {
        Objects.checkFromIndexSize(offset, length, data.length);
        long end = System.nanoTime() + nanos(timeout);
        while (length > 0) {
            long left = Math.max(0, end - System.nanoTime());
            int count = readOnce(data, offset, length, Math.min(left, SLICE));
            if (count > 0 || (count == 0 && left <= SLICE)) {
                return count;
            }
            if (Thread.currentThread().isInterrupted()) {
                throw refusal(Kind.TIMEOUT, "interrupted while reading");
            }
        }
        return 0;
    }

    /** Returns -1 if the device was closed before the read could start. */
    private int readOnce(byte[] data, int offset, int length, long nanos) {
        Entrance entrance = slot().entrance();
        Session session = entrance.gate().session();
        if (session == null
                || entrance.phase() != Phase.OPEN
                || !session.ports().containsKey(this)) {
            session = call("read", 0, (port, open) -> open);
        }
        Gate side = session.side();
        if (!side.acquire(caller(), nanos)) {
            return 0;
        }
        begin(side, "read", nanos);
        try {
            if (session.isClosed() || !(session.ports().get(this) instanceof SerialPort port)) {
                return -1;
            }
            int count = port.read(data, offset, length, WAITS[(int) ((nanos + 999_999) / 1_000_000)]);
            if (count > 0) {
                rack().taps().serial(name(), false, data, offset, count);
            }
            return count;
        } catch (Throwable e) {
            throw failed(session, e);
        } finally {
            side.leave();
        }
    }

    @Override
    void restore(SerialPort port, Session session) {
        SerialConfig last = config;
        if (last != null) {
            port.configure(last);
        }
    }

    @Override
    void forget(@Nullable Session session) {
        config = null;
    }

    /** A write that times out met flow control, and reopening would only lose what waits. */
    @Override
    boolean breaksDevice(Kind kind) {
        return kind != Kind.TIMEOUT && super.breaksDevice(kind);
    }
}
