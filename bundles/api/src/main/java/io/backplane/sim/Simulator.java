package io.backplane.sim;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import java.nio.file.Path;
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
        STUCK_BUS
    }

    /** Opens a simulated device with the ports that the backend's own driver laid out. */
    Device open(DeviceContext context);

    /** Returns what keeps {@code dump} from backing a device, if anything. */
    Optional<String> checkDump(Path dump);

    /** Fixes what a sensor measures, or with 0 or 1 what an input sees, until it is released. */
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
