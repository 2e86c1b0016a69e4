package io.backplane.sim;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.port.PortKind;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Stands in for every bus backend under {@code --simulate}, and is the side door to the simulated world. Ports and
 * devices are given by their canonical names; a wrong one is refused with {@link IllegalArgumentException}. It is
 * thread-safe.
 */
@ProviderType
public interface Simulator {
    /** What can be wrong with a device. */
    enum Fault {
        /** Nothing. */
        NONE,
        /** It is unplugged, and returns with its power-on state. */
        NACK,
        /** Transfers to it time out. */
        TIMEOUT,
        /** It holds SDA low, so that its whole bus times out until it is recovered. */
        STUCK_BUS,
        /**
         * Its data line is stuck low, and the controller does not notice. On I2C every address of its bus acknowledges
         * and reads as zeros; on SPI it reads as zeros. Writes are lost.
         */
        ZEROS,
        /** It acknowledges, but ignores writes and reads as ones. */
        ONES,
        /** It loses power for a moment, between two transfers, and then has no fault and its power-on state. */
        BROWN_OUT
    }

    /**
     * Something that {@link #set} can move. Only the simulator makes one, and it may gain components.
     *
     * @param property which property of the fan at that port it is, or empty for the port's own value
     * @param kind a number or a switch
     * @param value as {@link #observe} gives it
     * @param fixed whether it has been set and not released
     */
    record Lever(String port, String property, PortKind kind, double value, boolean fixed) {
        /** Returns the name that {@link #set}, {@link #release} and {@link #observe} take. */
        public String name() {
            return property.isEmpty() ? port : port + "." + property;
        }
    }

    /** Opens a simulated device with the ports that the backend's own driver laid out. */
    Device open(DeviceContext context);

    /** Returns what keeps {@code dump} from backing a device, if anything. */
    Optional<String> checkDump(Path dump);

    /** Returns what can be moved, in the order of the wiring. Bare GPIO lines that nothing reads are left out. */
    default List<Lever> levers() {
        return List.of();
    }

    /**
     * Fixes what a sensor measures, with 0 or 1 what an input sees, or a property of a fan, until it is released.
     *
     * @throws IllegalArgumentException if that would have no effect
     */
    void set(String port, double value);

    /** Hands a port back to the simulated physics. */
    void release(String port);

    /** Returns the physical value at a port, as an instrument would see it, without any bus traffic. */
    double observe(String port);

    /** Returns what the screen behind a display port shows, or nothing if its model has no picture. */
    default Optional<Picture> picture(String port) {
        return Optional.empty();
    }

    /** Gives a device a fault, or takes it away. */
    void fault(String device, Fault fault);
}
