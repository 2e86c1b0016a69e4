package io.backplane.testkit;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A serial port that expects exact writes in order, and fails on anything else and, when closed, on leftovers. A read
 * never waits: with nothing to give, it returns as if its time had run out.
 */
public final class ScriptedSerialPort implements SerialPort, AutoCloseable {
    @SuppressWarnings("ArrayRecordComponent") // They are never compared.
    private record ExpectedWrite(String wire, String[] reply) {}

    private final Script<ExpectedWrite> script = new Script<>();
    private final List<ByteBuffer> waiting = new ArrayList<>();
    private @Nullable SerialConfig config;

    /**
     * Expects one write, and returns this port.
     *
     * @param sent the hexadecimal bytes that the driver must write
     * @param reply what then arrives; a read gets no more than one of these pieces
     */
    public ScriptedSerialPort expect(String sent, String... reply) {
        byte[] out = Script.bytes(sent);
        script.add(new ExpectedWrite("<" + Script.hex(out, 0, out.length) + ">", reply.clone()));
        return this;
    }

    /** Has pieces arrive now, unasked, and returns this port. */
    public ScriptedSerialPort arrive(String... pieces) {
        for (String piece : pieces) {
            waiting.add(ByteBuffer.wrap(Script.bytes(piece)));
        }
        return this;
    }

    /** Returns how the driver last configured this port, if it did. */
    public Optional<SerialConfig> config() {
        return Optional.ofNullable(config);
    }

    @Override
    public void configure(SerialConfig config) {
        this.config = config;
    }

    @Override
    public int read(byte[] data, int offset, int length, Duration timeout) {
        waiting.removeIf(piece -> !piece.hasRemaining());
        if (waiting.isEmpty()) {
            return 0;
        }
        int count = Math.min(length, waiting.get(0).remaining());
        waiting.get(0).get(data, offset, count);
        return count;
    }

    @Override
    public void write(byte[] data, int offset, int length, Duration timeout) {
        arrive(script.take("<" + Script.hex(data, offset, length) + ">", ExpectedWrite::wire)
                .reply());
    }

    /** Fails if an expected write was not made. */
    @Override
    public void close() {
        script.requireDone(ExpectedWrite::wire);
    }
}
