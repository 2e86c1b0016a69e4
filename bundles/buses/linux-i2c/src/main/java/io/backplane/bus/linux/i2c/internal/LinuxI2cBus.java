package io.backplane.bus.linux.i2c.internal;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.bus.linux.i2c.internal.I2cDev.Capability;
import io.backplane.driver.Device;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One I2C adapter. The kernel holds no state of ours, so a successor simply opens it again. */
final class LinuxI2cBus implements I2cBus, Device {
    private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(1);

    private record Connection(Adapter adapter, Protocol protocol) {}

    private final Host host;
    private final Supplier<Node> locator;
    private final Supplier<Optional<ClockPulses>> pulses;
    private final boolean rebind;
    private final Diagnosis diagnosis = new Diagnosis();
    private @Nullable Connection connection;
    private int lastAnswered = -1;

    LinuxI2cBus(Host host, Supplier<Node> locator, Supplier<Optional<ClockPulses>> pulses, boolean rebind) {
        this.host = host;
        this.locator = locator;
        this.pulses = pulses;
        this.rebind = rebind;
    }

    @Override
    public Port port(String name) {
        return this;
    }

    @Override
    public void transfer(I2cMessage[] messages, Duration timeout) {
        I2cBus.check(messages);
        Connection open = connect();
        Adapter adapter = open.adapter();
        for (I2cMessage message : messages) {
            adapter.admit(message);
        }
        adapter.limit(timeout);
        int result = open.protocol().transfer(messages);
        I2cMessage first = messages[0];
        if (result < 0) {
            adapter.forget(first);
            throw diagnosis.explain(adapter.node(), first.address(), -result);
        }
        diagnosis.succeeded();
        if (!first.has(I2cMessage.FORCE | I2cMessage.TEN_BIT)) {
            lastAnswered = first.address();
        }
    }

    @Override
    public Recovery recover() {
        Node node = connect().adapter().node();
        close();
        Optional<ClockPulses> lines = pulses.get();
        boolean free = lines.map(ClockPulses::send).orElse(true);
        if (rebind) {
            new Controller(host, node).rebind();
        }
        connect();
        if (!free) {
            throw new HardwareException(
                    Kind.TIMEOUT, node + " is still held low after nine clock pulses; cycle the power of its chips");
        }
        confirm(lines.isPresent() ? "clocked" : "reopened", lines.isPresent());
        return lines.isPresent() ? Recovery.CLOCKED : Recovery.REOPENED;
    }

    @Override
    public OptionalInt clockHertz() {
        return new Controller(host, connect().adapter().node()).clockHertz();
    }

    @Override
    public void release(String name) {
        close();
    }

    @Override
    public void close() {
        Connection open = connection;
        connection = null;
        if (open != null) {
            open.adapter().close();
        }
    }

    Node open() {
        return connect().adapter().node();
    }

    /** Any outcome but a timeout shows that the lines move again, even if that chip has since been unplugged. */
    private void confirm(String done, boolean clocked) {
        if (lastAnswered < 0) {
            return;
        }
        try {
            transfer(new I2cMessage[] {I2cMessage.read(lastAnswered, new byte[1])}, PROBE_TIMEOUT);
        } catch (HardwareException e) {
            if (e.kind() == Kind.TIMEOUT) {
                String advice = !clocked
                        ? "name its scl and sda lines in the wiring, or cycle the power of its chips"
                        : rebind ? "check that chip" : "if the controller has lost its pins, add rebind: on";
                throw Errno.failure(
                        Kind.TIMEOUT,
                        e.errno(),
                        String.format("%s was %s, but 0x%02X still times out; %s", open(), done, lastAnswered, advice));
            }
        }
    }

    private Connection connect() {
        Connection open = connection;
        if (open == null) {
            Adapter adapter = new Adapter(host, locator.get());
            open = new Connection(
                    adapter, adapter.can(Capability.I2C) ? new PlainProtocol(adapter) : new SmbusProtocol(adapter));
            connection = open;
        }
        return open;
    }
}
