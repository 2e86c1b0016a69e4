package io.backplane.core.internal.device;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.core.internal.plan.Faults;
import io.backplane.platform.State;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands each frame from whichever backend is in service to every listener, with no queue between. */
final class CanHandle extends Handle<CanBus> implements CanBus {
    private static final Logger LOG = LoggerFactory.getLogger(CanHandle.class);

    /** Lets the same listener subscribe twice, and lets go of it when closed. */
    private final class Entry implements Subscription {
        private volatile @Nullable Listener listener;

        Entry(Listener listener) {
            this.listener = listener;
        }

        @Override
        public void close() {
            listener = null;
            replace(Stream.empty());
        }
    }

    private volatile Entry[] entries = {};

    CanHandle(Mount mount) {
        super(CanBus.class, mount);
    }

    @Override
    public void send(CanFrame frame) {
        Objects.requireNonNull(frame);
        Gate gate = enter("send");
        Session session = gate.open();
        try {
            port(session).send(frame);
        } catch (Throwable e) {
            throw failed(session, e);
        } finally {
            gate.leave();
        }
    }

    @Override
    public State state() {
        Gate gate = enter("state");
        Session session = gate.open();
        try {
            return port(session).state();
        } catch (Throwable e) {
            throw failed(session, e);
        } finally {
            gate.leave();
        }
    }

    @Override
    public Subscription listen(Listener listener) {
        Entry entry = new Entry(Objects.requireNonNull(listener));
        run("listen", 0, (port, session) -> replace(Stream.of(entry)));
        return entry;
    }

    /** The backend ends this subscription when it closes or releases the port. */
    @Override
    void restore(CanBus port, Session session) {
        port.listen(this::pass);
    }

    @Override
    void forget(@Nullable Session session) {
        Stream.of(entries).forEach(Entry::close);
    }

    /** A bus that is off or full is no better for being reopened. */
    @Override
    boolean breaksDevice(Kind kind) {
        return kind == Kind.GONE;
    }

    private synchronized void replace(Stream<Entry> added) {
        entries = Stream.concat(Stream.of(entries).filter(entry -> entry.listener != null), added)
                .toArray(Entry[]::new);
    }

    private void pass(CanFrame frame, long nanoTime) {
        for (Entry entry : entries) {
            Listener listener = entry.listener;
            try {
                if (listener != null) {
                    listener.frame(frame, nanoTime);
                }
            } catch (Throwable e) {
                LOG.warn("A listener of {} failed: {}", name(), Faults.describe(e));
            }
        }
    }
}
