package io.backplane.sim;

import io.backplane.driver.Timebase;
import io.backplane.setting.Settings;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The physical world around one simulated chip. Ports are named as the chip's driver lays them out. It is not
 * thread-safe: use it only while the chip is being made or called.
 */
@ProviderType
public interface ChipContext {
    /** Returns which of the driver's names the wiring used. */
    String driver();

    /** Returns the device's settings, for facts about the circuit such as a shunt's resistance. */
    Settings settings();

    /** Returns the time, as the driver's {@link Timebase} has it. */
    long nanoTime();

    /** Returns registers that keep their contents until the chip loses power, and then are {@code powerOn} again. */
    byte[] memory(String name, byte[] powerOn);

    /** Returns cells that keep their contents without power, and start as {@code size} bytes of 0xFF. */
    byte[] persistentMemory(String name, int size);

    /** Returns numbers, such as pointers and deadlines, that are kept like {@link #memory} and are 0 at power-on. */
    long[] numbers(String name, int count);

    /**
     * Returns what acts on a port: a sensor's quantity in its unit, 0 or 1 for a pin, NaN for a pin that floats. The
     * name of a setting that wires the chip to a GPIO line gives the level of that line.
     */
    double sense(String port);

    /** Says what the chip puts out on a port: 0 or 1 for a pin, a percentage for a duty cycle, NaN for nothing. */
    void drive(String port, double value);
}
