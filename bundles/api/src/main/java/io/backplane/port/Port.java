package io.backplane.port;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A typed, named thing to use.
 *
 * <p><b>For callers.</b> The platform registers a handle for each port as a service under the port's interface. A
 * handle is thread-safe and outlives the driver behind it: during a swap a call waits, then goes to the new driver. Any
 * method may throw {@link HardwareException}. Ports are borrowed, so they have no {@code close}. A null, or a range
 * outside the caller's own array, is a fault of the caller and may throw the JDK's usual exception.
 *
 * <p><b>For drivers.</b> The platform makes one call at a time into a device, so its ports need no locks. Only the port
 * types of this API can be offered. A method that is added to one will have a default, so a driver that is already
 * built goes on working.
 */
@ConsumerType
public interface Port {
    /**
     * The service property with the port's names, a {@code List<String>} that starts with the canonical one. Select a
     * port with a filter such as {@code (name=inlet.temperature)}.
     */
    String NAME = "name";
}
