package io.backplane.bus;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An I2C bus in the controller (master) role. Chip drivers use it through {@code I2cTarget}; a backend need only
 * implement {@link #transfer}.
 */
@ConsumerType
public interface I2cBus extends Port {
    /** The most messages in one transaction. */
    int MAX_MESSAGES = 42;

    /** The most bytes in one message. */
    int MAX_LENGTH = 8192;

    /** How a bus was recovered. */
    enum Recovery {
        /** Up to nine clock pulses and a STOP were sent, and the controller was reinitialised. */
        CLOCKED,
        /** The controller was reopened. */
        REOPENED
    }

    /**
     * Runs one transaction: START, the messages with a repeated START between them, STOP. The last byte of each read is
     * not acknowledged. A failure ends the transaction with a STOP and leaves read buffers undefined.
     *
     * @param timeout the longest wait for the bus, and then for the transfer as far as the backend can enforce it
     */
    void transfer(I2cMessage[] messages, Duration timeout);

    /**
     * Starts a transaction. On a handle this returns at once and transactions run in the order started; the messages
     * and their buffers must be left alone until the future completes. With 256 waiting, it fails as {@code BUSY}.
     */
    default CompletableFuture<Void> transferAsync(I2cMessage[] messages, Duration timeout) {
        return CompletableFuture.runAsync(() -> transfer(messages, timeout), Runnable::run);
    }

    /**
     * Returns whether a chip answers a one-byte read within {@code trials} attempts of {@code timeout} each. An absent
     * chip is no error, however the adapter reports it. An address that a kernel driver owns fails as {@code BUSY}.
     * Addresses above 0x7F are taken to have 10 bits. A handle allows 1 to 10,000 trials.
     */
    default boolean probe(int address, int trials, Duration timeout) {
        int flags = I2cMessage.READ | (address > 0x7F ? I2cMessage.TEN_BIT : 0);
        I2cMessage[] read = {new I2cMessage().set(address, flags, new byte[1], 0, 1)};
        for (int trial = 0; trial < trials; trial++) {
            if (answers(read, timeout)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Runs a transaction to which silence is an expected reply, and returns whether it succeeded. Silence is not
     * counted as an error of the bus.
     */
    default boolean answers(I2cMessage[] messages, Duration timeout) {
        try {
            transfer(messages, timeout);
            return true;
        } catch (HardwareException e) {
            if (e.kind() != Kind.NACK && e.kind() != Kind.IO && e.kind() != Kind.TIMEOUT) {
                throw e;
            }
            return false;
        }
    }

    /** Frees a stuck bus and says how. A handle also does this by itself after repeated timeouts. */
    default Recovery recover() {
        throw new HardwareException(Kind.UNSUPPORTED, "this bus cannot be recovered");
    }

    /**
     * Keeps other threads off the bus until {@link #unlock()}. The lock is fair and reentrant, and fails as
     * {@code BUSY} after {@code timeout}. The handle does the locking, so only a bus that is a branch of another one
     * overrides this, to lock its parent.
     */
    default void lock(Duration timeout) {}

    /** Undoes one {@link #lock} by this thread. */
    default void unlock() {}

    /** Returns the clock rate, if the backend knows it. */
    default OptionalInt clockHertz() {
        return OptionalInt.empty();
    }

    /** Refuses as {@code INVALID} a transaction that breaks the limits of every bus. Handles call this. */
    static void check(I2cMessage[] messages) {
        if (messages.length == 0 || messages.length > MAX_MESSAGES) {
            throw invalid("a transaction has 1 to " + MAX_MESSAGES + " messages, not " + messages.length);
        }
        for (I2cMessage message : messages) {
            if (message.length() > MAX_LENGTH) {
                throw invalid("a message has at most " + MAX_LENGTH + " bytes, not " + message.length());
            }
            int bits = message.has(I2cMessage.TEN_BIT) ? 10 : 7;
            if (message.address() >>> bits != 0) {
                throw invalid(String.format("0x%02X is not a %d-bit address", message.address(), bits));
            }
            if (message.has(I2cMessage.RECEIVE_LENGTH)
                    && (!message.has(I2cMessage.READ)
                            || message.length() < 1
                            || message.data().length - message.offset() < message.length() + 32)) {
                throw invalid("a block read needs the READ flag, a length of 1 or 2, and room for 32 more bytes");
            }
        }
    }

    private static HardwareException invalid(String message) {
        return new HardwareException(Kind.INVALID, message);
    }
}
