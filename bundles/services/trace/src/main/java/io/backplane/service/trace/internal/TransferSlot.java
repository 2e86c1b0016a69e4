package io.backplane.service.trace.internal;

import io.backplane.bus.I2cMessage;
import io.backplane.port.HardwareException;
import io.backplane.trace.Transfer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A reusable copy of one transfer. Filling it allocates nothing once its buffers have grown. Not thread-safe. */
final class TransferSlot {
    private static final int ADDRESS = 0;
    private static final int FLAGS = 1;
    private static final int LENGTH = 2;
    private static final int OFFSET = 3;
    private static final int KEPT = 4;
    private static final int FIELDS = 5;

    final String port;
    Transfer.Kind kind = Transfer.Kind.OUTPUT;
    String caller = "";
    long start;
    double value;
    boolean finished;

    private final int maxBytes;
    private byte[] bytes;
    private int used;
    private int[] messages = new int[4 * FIELDS];
    private int count;
    private long end;

    // Not the exception itself, whose stack trace would keep a replaced driver's classes loaded.
    private HardwareException.@Nullable Kind error;
    private String errorMessage = "";

    TransferSlot(String port, int maxBytes) {
        this.port = port;
        this.maxBytes = maxBytes;
        this.bytes = new byte[Math.min(maxBytes, 64)];
    }

    void begin(Transfer.Kind kind) {
        this.kind = kind;
        finished = false;
        used = 0;
        count = 0;
    }

    /** Adds a message and keeps what fits of it. Null data stands for zeros. */
    void add(int address, int flags, byte @Nullable [] data, int offset, int length) {
        // Half of the room at most, so that a long write leaves some for the answer.
        int kept = Math.min(Math.min(length, maxBytes / 2), maxBytes - used);
        if (used + kept > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.min(maxBytes, 2 * (used + kept)));
        }
        int at = count++ * FIELDS;
        if (at == messages.length) {
            messages = Arrays.copyOf(messages, 2 * at);
        }
        messages[at + ADDRESS] = address;
        messages[at + FLAGS] = flags;
        messages[at + LENGTH] = length;
        messages[at + OFFSET] = used;
        messages[at + KEPT] = kept;
        if (data == null) {
            Arrays.fill(bytes, used, used + kept, (byte) 0);
        } else {
            System.arraycopy(data, offset, bytes, used, kept);
        }
        used += kept;
    }

    /** Replaces the bytes of a message that was added before they arrived. */
    void refill(int message, byte[] data, int offset) {
        System.arraycopy(data, offset, bytes, field(message, OFFSET), field(message, KEPT));
    }

    void finish(String caller, long start, long end, @Nullable HardwareException failure) {
        this.caller = caller;
        this.start = start;
        this.end = end;
        error = failure == null ? null : failure.kind();
        errorMessage = failure == null ? "" : failure.getMessage();
        finished = true;
    }

    boolean failed() {
        return error != null;
    }

    int count() {
        return count;
    }

    int address(int message) {
        return field(message, ADDRESS);
    }

    int length(int message) {
        return field(message, LENGTH);
    }

    boolean isRead(int message) {
        return (field(message, FLAGS) & I2cMessage.READ) != 0;
    }

    /** Returns a byte of a message, or 0 if it was not kept. */
    int at(int message, int index) {
        return index < field(message, KEPT) ? bytes[field(message, OFFSET) + index] & 0xFF : 0;
    }

    boolean startsWith(int message, byte[] prefix) {
        int from = field(message, OFFSET);
        return field(message, KEPT) >= prefix.length
                && Arrays.equals(bytes, from, from + prefix.length, prefix, 0, prefix.length);
    }

    Transfer toTransfer(WallClock clock, Optional<Transfer.Origin> origin) {
        List<Transfer.Message> copies = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            int from = field(i, OFFSET);
            int kept = failed() && isRead(i) && kind != Transfer.Kind.MODBUS ? 0 : field(i, KEPT);
            copies.add(new Transfer.Message(
                    address(i), field(i, FLAGS), length(i), HexFormat.of().formatHex(bytes, from, from + kept)));
        }
        return new Transfer(
                kind,
                port,
                caller.isEmpty() ? Optional.empty() : Optional.of(caller),
                clock.at(start),
                Duration.ofNanos(end - start),
                Collections.unmodifiableList(copies),
                kind == Transfer.Kind.OUTPUT ? OptionalDouble.of(value) : OptionalDouble.empty(),
                error == null ? Optional.empty() : Optional.of(new Transfer.Failure(error, errorMessage)),
                origin);
    }

    private int field(int message, int field) {
        return messages[message * FIELDS + field];
    }
}
