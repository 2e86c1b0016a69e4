package io.backplane.service.mqtt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.logging.Level;
import javax.net.ssl.SSLSocketFactory;
import org.eclipse.paho.mqttv5.client.IMqttToken;
import org.eclipse.paho.mqttv5.client.MqttActionListener;
import org.eclipse.paho.mqttv5.client.MqttAsyncClient;
import org.eclipse.paho.mqttv5.client.MqttCallback;
import org.eclipse.paho.mqttv5.client.MqttClientException;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.client.MqttDisconnectResponse;
import org.eclipse.paho.mqttv5.client.persist.MemoryPersistence;
import org.eclipse.paho.mqttv5.common.MqttException;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.eclipse.paho.mqttv5.common.packet.MqttReturnCode;
import org.jspecify.annotations.Nullable;

/**
 * One session with the broker, which keeps nothing of it afterwards: a command sent while the unit is away is never
 * delivered. It speaks MQTT 5, because only that tells a live retained message from a plain one, reports a refused
 * publication, and lets a client limit the size of what it receives.
 */
final class Connection implements AutoCloseable {
    /** Hears the broker, on Paho's thread. */
    interface Listener {
        /** Takes a message that the broker sent after {@code notBefore}, a {@link System#nanoTime()}. */
        void received(Message message, long notBefore);

        void lost();
    }

    /** The broker understood, and said no. */
    static final class Refused extends IOException {
        private static final long serialVersionUID = 1L;

        Refused(String message) {
            super(message);
        }
    }

    /** Paho logs stack traces for what its exceptions say anyway. The field keeps the level from being collected. */
    private static final java.util.logging.Logger PAHO = java.util.logging.Logger.getLogger("org.eclipse.paho.mqttv5");

    private static final int TIMEOUT_SECONDS = 30;
    private static final int MAX_IN_FLIGHT = 20;
    private static final long MAX_PACKET = 16 * 1024;
    private static final int FIRST_ERROR_CODE = 0x80;

    private final MqttAsyncClient client;
    private final Listener listener;
    private final BooleanSupplier wanted;
    private volatile long answered = System.nanoTime();
    private volatile String loss = "the connection was lost";
    private int window = 1;

    /** Does no I/O. Every wait ends soon after {@code wanted} turns false. */
    Connection(URI broker, String clientId, Listener listener, BooleanSupplier wanted) throws IOException {
        PAHO.setLevel(Level.OFF);
        this.listener = listener;
        this.wanted = wanted;
        try {
            client = new MqttAsyncClient(broker.toString(), clientId, new MemoryPersistence());
        } catch (MqttException e) {
            throw failure(e);
        }
    }

    void open(Optional<String> user, Optional<String> password, Optional<SSLSocketFactory> tls, Message will)
            throws IOException {
        MqttConnectionOptions options = new MqttConnectionOptions();
        options.setCleanStart(true);
        options.setKeepAliveInterval(TIMEOUT_SECONDS);
        options.setConnectionTimeout(TIMEOUT_SECONDS);
        options.setMaximumPacketSize(MAX_PACKET);
        options.setWill(will.topic(), paho(will));
        options.setHttpsHostnameVerificationEnabled(true);
        user.ifPresent(options::setUserName);
        password.ifPresent(text -> options.setPassword(text.getBytes(UTF_8)));
        tls.ifPresent(options::setSocketFactory);
        client.setCallback(new Events());
        IMqttToken token = send(answer -> client.connect(options, null, answer)).await();
        Integer most = token.getResponseProperties().getReceiveMaximum();
        window = most == null ? MAX_IN_FLIGHT : Math.min(most, MAX_IN_FLIGHT);
    }

    /** Returns how many messages {@link #publish} takes at once. */
    int window() {
        return window;
    }

    /** Returns how long ago the newest request that the broker has answered was sent. */
    Duration silence() {
        return Duration.ofNanos(System.nanoTime() - answered);
    }

    void check() throws IOException {
        if (!client.isConnected()) {
            throw new IOException(loss);
        }
    }

    void subscribe(String filter) throws IOException {
        MqttSubscription[] subscription = {new MqttSubscription(filter, 0)};
        subscription[0].setRetainAsPublished(true);
        accept(
                send(answer -> client.subscribe(subscription, null, answer, new MqttProperties()))
                        .await(),
                "a subscription to " + filter);
    }

    /** Makes a round trip that changes nothing: {@code filter} must not be subscribed to. */
    void probe(String filter) throws IOException {
        send(answer -> client.unsubscribe(filter, null, answer)).await();
    }

    /**
     * Publishes in order, and tells {@code acknowledged} the index of each message that the broker has answered.
     *
     * @throws Refused after all have been answered, if one was refused
     */
    void publish(List<Message> messages, IntConsumer acknowledged) throws IOException {
        List<Answer> answers = new ArrayList<>();
        for (Message message : messages) {
            answers.add(send(answer -> client.publish(message.topic(), paho(message), null, answer)));
        }
        for (int i = 0; i < answers.size(); i++) {
            answers.get(i).await();
            acknowledged.accept(i);
        }
        for (int i = 0; i < answers.size(); i++) {
            accept(answers.get(i).await(), "a message to " + messages.get(i).topic());
        }
    }

    /** Ends the session, and has the broker publish the will. */
    @Override
    public void close() {
        try {
            if (client.isConnected()) {
                client.disconnectForcibly(
                        0, 200, MqttReturnCode.RETURN_CODE_DISCONNECT_WITH_WILL_MESSAGE, new MqttProperties());
            } else {
                client.disconnectForcibly(0, 0, false);
            }
            client.close(true);
        } catch (MqttException | RuntimeException e) {
            PAHO.log(Level.FINE, "already closed", e);
        }
    }

    private Answer send(Request request) throws IOException {
        Answer answer = new Answer();
        while (true) {
            try {
                request.start(answer);
                return answer;
            } catch (MqttException e) {
                // Paho may free a message's slot just after it has reported the acknowledgement.
                if (e.getReasonCode() != MqttClientException.REASON_CODE_MAX_INFLIGHT || answer.isOverdue()) {
                    throw failure(e);
                }
                LockSupport.parkNanos(1_000_000);
            }
        }
    }

    private static void accept(IMqttToken token, String what) throws Refused {
        int[] codes = token.getReasonCodes();
        if (codes != null && codes.length > 0 && codes[0] >= FIRST_ERROR_CODE) {
            throw new Refused("the broker refused " + what + ": " + new MqttException(codes[0]).getMessage());
        }
    }

    private static MqttMessage paho(Message message) {
        return new MqttMessage(message.payload().getBytes(UTF_8), 1, message.retained(), new MqttProperties());
    }

    private static IOException failure(@Nullable Throwable e) {
        if (e instanceof MqttException paho && paho.getReasonCode() != MqttException.REASON_CODE_CLIENT_EXCEPTION) {
            return new IOException(paho.getMessage(), paho.getCause());
        }
        return new IOException("the connection failed", e);
    }

    private interface Request {
        void start(MqttActionListener answer) throws MqttException;
    }

    /** A token cannot be waited for in slices: its first timeout fails it. */
    private final class Answer implements MqttActionListener {
        private final long asked = System.nanoTime();
        private final CompletableFuture<IMqttToken> result = new CompletableFuture<>();

        @Override
        public void onSuccess(IMqttToken token) {
            result.complete(token);
        }

        @Override
        public void onFailure(IMqttToken token, Throwable failure) {
            result.completeExceptionally(failure);
        }

        boolean isOverdue() {
            return !wanted.getAsBoolean() || System.nanoTime() - asked > TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS);
        }

        IMqttToken await() throws IOException {
            while (true) {
                try {
                    IMqttToken token = result.get(200, TimeUnit.MILLISECONDS);
                    answered = asked;
                    return token;
                } catch (TimeoutException e) {
                    if (isOverdue()) {
                        throw new IOException("no answer in " + TIMEOUT_SECONDS + " s");
                    }
                } catch (ExecutionException e) {
                    throw failure(e.getCause());
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    throw new InterruptedIOException();
                }
            }
        }
    }

    private final class Events implements MqttCallback {
        @Override
        public void messageArrived(String topic, MqttMessage message) {
            // TCP keeps order, so the broker sent this after every answer that has arrived so far.
            listener.received(
                    new Message(topic, new String(message.getPayload(), UTF_8), message.isRetained()), answered);
        }

        @Override
        public void disconnected(MqttDisconnectResponse response) {
            if (response.getReturnCode() >= FIRST_ERROR_CODE) {
                loss = "the broker ended the session: " + new MqttException(response.getReturnCode()).getMessage();
            }
            listener.lost();
        }

        @Override
        public void mqttErrorOccurred(MqttException exception) {}

        @Override
        public void deliveryComplete(IMqttToken token) {}

        @Override
        public void connectComplete(boolean reconnect, String server) {}

        @Override
        public void authPacketArrived(int reasonCode, MqttProperties properties) {}
    }
}
