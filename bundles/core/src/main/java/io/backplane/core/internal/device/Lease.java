package io.backplane.core.internal.device;

import io.backplane.core.internal.claim.Claims;
import io.backplane.port.Port;
import io.backplane.port.ReadablePort;
import io.backplane.port.WritablePort;

/** One user's own handle of a port. It passes calls on to the port's {@link Handle} until that user ends. */
abstract class Lease<H> implements Port {
    final User user;
    private final Handle<?> handle;
    private final H target;

    Lease(User user, Handle<?> handle, Class<H> type) {
        this.user = user;
        this.handle = handle;
        this.target = type.cast(handle);
    }

    static Lease<?> of(User user, Handle<?> handle) {
        return switch (handle.spec().info().type().getSimpleName()) {
            case "Sensor" -> new PortLeases.OfSensor(user, handle);
            case "Actuator" -> new PortLeases.OfActuator(user, handle);
            case "BinaryInput" -> new PortLeases.OfInput(user, handle);
            case "BinaryOutput" -> new PortLeases.OfOutput(user, handle);
            case "RealTimeClock" -> new PortLeases.OfClock(user, handle);
            case "Display" -> new PortLeases.OfDisplay(user, handle);
            case "Storage" -> new PortLeases.OfStorage(user, handle);
            case "I2cBus" -> new BusLeases.OfI2c(user, handle);
            case "SpiDevice" -> new BusLeases.OfSpi(user, handle);
            case "CanBus" -> new BusLeases.OfCan(user, handle);
            case "GpioLine" -> new BusLeases.OfLine(user, handle);
            case "GpioBank" -> new BusLeases.OfBank(user, handle);
            case "PwmChannel" -> new BusLeases.OfPwm(user, handle);
            case "SerialPort" -> new BusLeases.OfSerial(user, handle);
            case "ModbusBus" -> new BusLeases.OfModbus(user, handle);
            case "Watchdog" -> new BusLeases.OfWatchdog(user, handle);
            default -> new PortLeases.OfValue(user, handle);
        };
    }

    /** Returns the handle, unless the user has ended. */
    final H port() {
        user.check(handle.name());
        return target;
    }

    /** Returns the handle, for giving something back. */
    final H portRegardless() {
        return target;
    }

    /** Is {@link ReadablePort#value} for the leases that implement that. */
    public final Object value() {
        user.check(handle.name());
        return handle.value();
    }

    /** Is {@link WritablePort#write} for the leases that implement that. */
    public final void write(Object value) {
        user.check(handle.name());
        handle.write(user, handle.accepted(value));
    }

    /** Returns the claims behind a lease of an output. */
    static Claims claimsOf(Port port) {
        if (port instanceof Lease<?> lease && lease.handle instanceof OutputHandle<?> output) {
            return output.ledger();
        }
        throw new IllegalArgumentException(port + " is not an output that the part is wired to");
    }

    final boolean isOf(Handle<?> other) {
        return handle.equals(other);
    }

    final boolean isSevered() {
        return handle.isSevered();
    }

    @Override
    public final String toString() {
        return handle.toString();
    }
}
