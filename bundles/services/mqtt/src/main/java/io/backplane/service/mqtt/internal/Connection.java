package io.backplane.service.mqtt.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One session with the broker, which keeps nothing of it afterwards: a command sent while the unit is away is never
 * delivered. It stays within the broker's {@link Limits}, since a broker ends the session of a client that does not.
 */
final class Connection implements AutoCloseable {
    /** Hears the broker, on Paho's thread. */
    interface Listener {
        /** Takes a message that the broker sent after {@code notBefore}, a {@link System#nanoTime()}. */
        void received(Message message, long notBefore);

        void lost();
    }

    /** Takes the reason code for each message of a batch, in order. */
    interface Answers {
        void take(int index, int code);
    }

    private final ReasonTap tap;
    private final BrokerSocket socket;
    private final BrokerSession session;
    private final Message will;
    private final BooleanSupplier wanted;
    private volatile long answered = System.nanoTime();
    private Limits limits;

    private Connection(Broker broker, Message will, Limits asked, Listener listener, BooleanSupplier wanted)
            throws IOException {
        this.will = will;
        this.wanted = wanted;
        limits = asked;
        // TCP keeps order, so the broker sent a message after every answer that has arrived before it. Paho reports
        // answers ahead of messages, so the time is noted on the wire.
        Queue<Long> notBefore = new ConcurrentLinkedQueue<>();
        tap = new ReasonTap(asked.version5() ? () -> notBefore.add(answered) : () -> {});
        socket = new BrokerSocket(broker, tap);
        session = asked.version5()
                ? new Session5(broker, tap, message -> listener.received(message, notBefore.remove()), listener::lost)
                : new Session311(broker, listener::lost);
    }

    /**
     * Connects, and asks for less as long as the broker says that it cannot do something. Every wait, now and later,
     * ends soon after {@code wanted} turns false.
     */
    static Connection open(Broker broker, Message will, Listener listener, BooleanSupplier wanted) throws IOException {
        Limits asked = Limits.NONE;
        while (true) {
            Connection connection = new Connection(broker, will, asked, listener, wanted);
            try {
                connection.connect();
                return connection;
            } catch (IOException | RuntimeException e) {
                connection.close();
                Optional<Limits> less = asked.after(connection.tap.connack());
                if (less.isEmpty()) {
                    throw e;
                }
                asked = less.get();
            }
        }
    }

    private void connect() throws IOException {
        limits = ask(() -> session.connect(socket.factory(), allowed(will), limits));
    }

    Limits limits() {
        return limits;
    }

    /** Returns how long ago the newest request that the broker has answered was sent. */
    Duration silence() {
        return Duration.ofNanos(System.nanoTime() - answered);
    }

    void check() throws IOException {
        if (!session.isConnected()) {
            throw explain(new IOException("the connection was lost"));
        }
    }

    /** Returns the broker's reason code. */
    int subscribe(String filter) throws IOException {
        return limits.fits(filter, "") ? ask(() -> session.subscribe(filter)) : Reason.TOO_LARGE;
    }

    /** Makes a round trip that changes nothing, since the unit does not subscribe to its will. */
    void probe() throws IOException {
        ask(() -> session.unsubscribe(will.topic()).thenApply(answer -> true));
    }

    /** Publishes up to a {@link Limits#window} of messages in order. If it throws, some have had no answer. */
    void publish(List<Message> messages, Answers answers) throws IOException {
        long asked = System.nanoTime();
        List<CompletableFuture<Integer>> codes = new ArrayList<>();
        for (Message message : messages) {
            codes.add(
                    limits.fits(message.topic(), message.payload())
                            ? start(() -> session.publish(allowed(message), limits.qos()))
                            : CompletableFuture.completedFuture(Reason.TOO_LARGE));
        }
        if (limits.qos() == 0 && !messages.isEmpty()) {
            // There is no PUBACK, but the answer to a later request shows that the broker has read them.
            await(
                    CompletableFuture.allOf(codes.toArray(CompletableFuture<?>[]::new))
                            .thenApply(all -> true),
                    asked);
            probe();
        }
        for (int i = 0; i < codes.size(); i++) {
            int code = await(codes.get(i), asked);
            if (code != Reason.TOO_LARGE) {
                answered = asked;
            }
            answers.take(i, code);
        }
    }

    /** Ends the session, and has the broker publish the will. */
    @Override
    public void close() throws IOException {
        try (socket) {
            session.close();
        }
    }

    private Message allowed(Message message) {
        return new Message(message.topic(), message.payload(), message.retained() && limits.retains());
    }

    private interface Request<T> {
        CompletableFuture<T> start() throws IOException;
    }

    private <T> CompletableFuture<T> start(Request<T> request) throws IOException {
        try {
            return request.start();
        } catch (IOException e) {
            throw explain(e);
        }
    }

    private <T> T ask(Request<T> request) throws IOException {
        long asked = System.nanoTime();
        T answer = await(start(request), asked);
        answered = asked;
        return answer;
    }

    private <T> T await(CompletableFuture<T> answer, long asked) throws IOException {
        while (true) {
            try {
                return answer.get(200, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (!wanted.getAsBoolean()
                        || tap.connack() != Reason.SUCCESS
                        || tap.disconnect() != Reason.SUCCESS
                        || System.nanoTime() - asked > TimeUnit.SECONDS.toNanos(BrokerSession.TIMEOUT_SECONDS)) {
                    throw explain(new IOException("no answer in " + BrokerSession.TIMEOUT_SECONDS + " s"));
                }
            } catch (ExecutionException e) {
                throw explain(e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
    }

    /** The broker's own reason is better than what Paho makes of it. */
    private IOException explain(@Nullable Throwable failure) {
        if (tap.connack() != Reason.SUCCESS) {
            return new IOException("the broker refused the connection: " + Reason.describe(tap.connack()));
        } else if (tap.disconnect() != Reason.SUCCESS) {
            return new IOException("the broker ended the session: " + Reason.describe(tap.disconnect()));
        }
        return failure instanceof IOException known ? known : new IOException("the connection failed", failure);
    }
}
