package io.backplane.driver.candevice.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Timebase;
import io.backplane.port.BinaryInput;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Subscription;
import io.backplane.port.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** An open node. Its silence fails its inputs and nothing else, so that it still hears its outputs. */
final class CanDevice implements Device {
    /** The longest that an opening waits for first frames, so that a loop or an alarm does not start on an error. */
    private static final Duration FIRST_FRAMES = Duration.ofSeconds(1);

    private static final Duration LOOK = Duration.ofMillis(5);
    private static final Duration SUPERVISION = Duration.ofSeconds(1);

    private final DeviceContext context;
    private final CanBus bus;
    private final List<Inbox> inboxes = new ArrayList<>();
    private final List<Outbox> outboxes = new ArrayList<>();
    private final List<Input> inputs = new ArrayList<>();
    private final Map<String, Port> ports = new HashMap<>();
    private final Subscription subscription;

    CanDevice(DeviceContext context, CanBus bus, Duration every) {
        this.context = context;
        this.bus = bus;
        List<Message> messages = Message.all(context.settings());
        long[] kept = context.kept(messages.size() * Inbox.NUMBERS);
        for (Message message : messages) {
            if (message.isSent()) {
                Outbox outbox = new Outbox(bus, message, context);
                outboxes.add(outbox);
                message.signals().forEach(signal -> ports.put(signal.name(), outbox.port(signal)));
            } else {
                Inbox inbox = new Inbox(message, kept, inboxes.size() * Inbox.NUMBERS);
                inboxes.add(inbox);
                message.signals().forEach(signal -> inputs.add(new Input(signal, inbox)));
            }
        }
        inputs.forEach(input -> ports.put(input.signal.name(), input));
        subscription = bus.listen(this::hear);
        context.every(outboxes.isEmpty() ? SUPERVISION : every, seconds -> step());
    }

    /** A node may speak only when spoken to, and may have a deadline of its own, so the sending starts at once. */
    void awaitFirstFrames(Duration every) {
        Timebase time = context.time();
        long start = time.nanoTime();
        long due = start;
        for (long now = start; isAwaited(now - start, now); now = time.nanoTime()) {
            if (now - due >= 0) {
                step();
                due = now + every.toNanos();
            }
            time.sleep(LOOK);
        }
    }

    private boolean isAwaited(long waited, long now) {
        return waited < FIRST_FRAMES.toNanos()
                && inputs.stream().anyMatch(input -> waited < input.deadline && input.inbox.age(now) == Long.MAX_VALUE);
    }

    private void hear(CanFrame frame, long nanoTime) {
        for (int i = 0; i < inboxes.size(); i++) {
            inboxes.get(i).offer(frame, nanoTime);
        }
    }

    private void step() {
        String trouble = null;
        for (int i = 0; i < inputs.size() && trouble == null; i++) {
            trouble = inputs.get(i).isStale() ? inputs.get(i).silence : null;
        }
        if (trouble != null) {
            // This is how a bus that has gone is noticed, and reopened, if nobody reads the inputs.
            trouble = withState(trouble);
        }
        for (int i = 0; i < outboxes.size(); i++) {
            try {
                outboxes.get(i).send();
            } catch (HardwareException e) {
                if (e.kind() == Kind.GONE) {
                    throw e;
                }
                trouble = e.getMessage();
            }
        }
        context.setDegraded(trouble);
    }

    private String withState(String silence) {
        CanBus.State state = bus.state();
        return state == CanBus.State.ACTIVE ? silence : silence + "; the bus is " + state.word();
    }

    @Override
    public Port port(String name) {
        return Objects.requireNonNull(ports.get(name));
    }

    @Override
    public void close() {
        subscription.close();
        inboxes.forEach(Inbox::keep);
    }

    private final class Input implements Sensor, BinaryInput {
        private final Signal signal;
        private final Inbox inbox;
        private final long deadline;
        private final String silence;
        private final Unit unit;

        Input(Signal signal, Inbox inbox) {
            this.signal = signal;
            this.inbox = inbox;
            Duration patience = CanDeviceDriver.staleAfter(context.settings(), signal);
            deadline = patience.toNanos();
            silence = "no frame " + signal.address() + " has come within " + patience.toMillis() + " ms";
            unit = Unit.ofSymbol(signal.unit());
        }

        boolean isStale() {
            return inbox.age(context.time().nanoTime()) > deadline;
        }

        @Override
        public double read() {
            if (isStale()) {
                throw new HardwareException(Kind.BAD_DATA, withState(silence));
            }
            return inbox.read(signal);
        }

        @Override
        public Unit unit() {
            return unit;
        }

        @Override
        public boolean isOn() {
            return read() != 0;
        }

        @Override
        public Subscription listen(EdgeListener listener) {
            return inbox.watch(signal, listener);
        }
    }
}
