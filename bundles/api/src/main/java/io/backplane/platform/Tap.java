package io.backplane.platform;

import io.backplane.bus.I2cMessage;
import io.backplane.bus.SpiSegment;
import io.backplane.port.HardwareException;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Sees what passes through the handles, for as long as it is registered as a service. It is called on the caller's
 * thread with the port held, so it must not block or call a port, and it copies what it wants to keep. Ports have their
 * canonical names and times are those of {@link System#nanoTime()}. {@code caller} is the device that made the call, or
 * empty if no device did; {@code failure} is null if the call succeeded.
 *
 * <p>Calls for different ports come at once, so a tap is thread-safe. One that throws is switched off. It does not see
 * {@link io.backplane.bus.I2cBus#probe}, reads of lines, or writes to a {@link io.backplane.bus.GpioBank}.
 */
@ConsumerType
public interface Tap {
    /**
     * Returns whether times must be exact. On some boards reading the clock is a system call. There, while no tap needs
     * exact times, they keep their order but lag by about 50 ms at most, and each {@code end} equals its {@code start}.
     */
    default boolean needsExactTimes() {
        return true;
    }

    /** Sees a finished I2C transaction. */
    default void i2c(
            String port,
            String caller,
            I2cMessage[] messages,
            long start,
            long end,
            @Nullable HardwareException failure) {}

    /** Sees an SPI transfer before it starts, while buffers that also receive still hold what is sent. */
    default void spiStarting(String port, SpiSegment[] segments) {}

    /** Sees a finished SPI transfer. */
    default void spi(
            String port,
            String caller,
            SpiSegment[] segments,
            long start,
            long end,
            @Nullable HardwareException failure) {}

    /** Sees bytes that a serial port has queued for sending, or has received. */
    default void serial(String port, boolean sent, byte[] data, int offset, int length, long time) {}

    /**
     * Sees a finished Modbus exchange, as protocol data units. An exception reply comes with its failure; if there was no
     * reply, {@code replyLength} is 0.
     */
    default void modbus(
            String port,
            String caller,
            int address,
            byte[] request,
            int requestLength,
            byte[] reply,
            int replyLength,
            long start,
            long end,
            @Nullable HardwareException failure) {}

    /** Sees a write of 0 or 1 to a binary output or a line, or of a percentage to an actuator or a PWM channel. */
    default void output(
            String port, String caller, double value, long start, long end, @Nullable HardwareException failure) {}

    /** Hears that a device has failed. */
    default void failed(String device, String cause) {}
}
