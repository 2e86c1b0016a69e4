package io.backplane.bus;

import io.backplane.port.Port;
import java.time.Duration;
import org.osgi.annotation.versioning.ConsumerType;

/** A UART in raw mode. Unlike any other call, a {@link #read} may run beside one other call into the same device. */
@ConsumerType
public interface SerialPort extends Port {
    /** Replaces the framing from the wiring, keeping bytes that wait. A handle repeats this to each new backend. */
    void configure(SerialConfig config);

    /** Waits for at least one byte, and returns how many were read: 0 if none came within {@code timeout}. */
    int read(byte[] data, int offset, int length, Duration timeout);

    /** Queues all the bytes for sending, or fails as {@code TIMEOUT}, having queued some. */
    void write(byte[] data, int offset, int length, Duration timeout);
}
