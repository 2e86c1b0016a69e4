package io.backplane.bus;

import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.Subscription;
import java.util.Locale;
import java.util.stream.Stream;
import org.osgi.annotation.versioning.ConsumerType;

/** A CAN bus, which any number of parts may share. Its bit rate is the system's business. */
@ConsumerType
public interface CanBus extends Port {
    /** How the controller stands, from well to out of service. The first four are those of ISO 11898-1. */
    enum State {
        ACTIVE,
        WARNING,
        PASSIVE,
        /** It has left the bus after too many errors, and neither sends nor receives until it is restarted. */
        BUS_OFF,
        /** It has not been started. */
        DOWN;

        /** The name of the port through which a backend shows the state. */
        public static final String PORT = "state";

        /** The kind of that port. */
        public static final PortKind KIND =
                PortKind.choice(Stream.of(values()).map(State::word).toArray(String[]::new));

        /** Returns the value of that port, such as {@code bus-off}. */
        public String word() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Hears frames, one at a time, on the thread that receives them. It must not wait, and must not call a port. */
    @ConsumerType
    @FunctionalInterface
    interface Listener {
        /**
         * Reports one frame, whose object is used again when this returns.
         *
         * @param nanoTime on the scale of {@link System#nanoTime()}; for a frame that waited through a swap, when that began
         */
        void frame(CanFrame frame, long nanoTime);
    }

    /**
     * Queues a frame without waiting. It fails as {@code IO} if the bus is off or down or the queue is full; only
     * {@code GONE} has the bus reopened.
     */
    void send(CanFrame frame);

    /**
     * Reports each frame that passes the bus's filters, those sent through this port included, until the subscription
     * is closed or its user ends. It survives swaps. A backend is given one listener at most.
     */
    Subscription listen(Listener listener);

    /** Returns the controller's state. */
    State state();
}
