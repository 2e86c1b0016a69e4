package io.backplane.service.console.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SpiDevice;
import io.backplane.platform.PortInfo;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.RealTimeClock;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.service.common.PortValues;
import io.backplane.service.common.Terms;
import java.util.Map;
import java.util.Optional;

/**
 * A value from a port.
 *
 * @param value a number, a boolean, a time or a list of bytes
 * @param shown the value for people, with its unit
 */
record Reading(PortInfo port, Object value, String shown) {
    static boolean isBinary(PortInfo port) {
        return port.type() == BinaryInput.class || port.type() == BinaryOutput.class || port.type() == GpioLine.class;
    }

    static boolean isNumeric(PortInfo port) {
        return port.type() == Sensor.class || port.type() == Actuator.class || port.type() == PwmChannel.class;
    }

    static Unit unitOf(PortInfo port) {
        return port.unit()
                .orElse(port.type() == PwmChannel.class || port.type() == Actuator.class ? Unit.PERCENT : Unit.NONE);
    }

    static Reading of(PortInfo port, double number) {
        return isBinary(port)
                ? new Reading(port, number != 0, Boolean.toString(number != 0))
                : new Reading(
                        port, number, (Words.number(number) + " " + unitOf(port).symbol()).strip());
    }

    static Reading of(PortInfo port, byte[] data, int length) {
        return new Reading(port, Words.unsigned(data, length), Words.bytes(data, length));
    }

    /** Reads a port that has one value. */
    static Reading take(Session session, PortInfo info) {
        Port port = session.platform().port(info.name(), info.type());
        if (PortValues.READABLE.contains(info.type())) {
            Object value = PortValues.read(port);
            return of(info, value instanceof Double number ? number : value.equals(true) ? 1 : 0);
        } else if (port instanceof GpioLine line) {
            return of(info, isHigh(session, info, line) ? 1 : 0);
        } else if (port instanceof PwmChannel channel) {
            PwmChannel.State state = channel.state();
            return of(
                    info,
                    state.enabled() && state.periodNanos() > 0 ? 100.0 * state.dutyNanos() / state.periodNanos() : 0);
        } else if (port instanceof RealTimeClock clock) {
            String time = clock.read().toString();
            return new Reading(info, time, time);
        }
        throw noValue(info);
    }

    /** A line that nobody has set up becomes an input. One that is an output stays so. */
    private static boolean isHigh(Session session, PortInfo info, GpioLine line) {
        try {
            return line.isHigh();
        } catch (HardwareException e) {
            if (e.kind() != HardwareException.Kind.INVALID
                    || !session.users(info).isEmpty()) {
                throw e;
            }
            line.configure(GpioConfig.INPUT, false);
            return line.isHigh();
        }
    }

    static IllegalArgumentException noValue(PortInfo port) {
        String advice = port.type() == I2cBus.class
                ? "use 'backplane i2c'"
                : port.type() == SpiDevice.class ? "use 'backplane spi'" : "'backplane ports' lists the others";
        return new IllegalArgumentException(
                port.name() + " (" + Terms.of(port.type()) + ") has no single value; " + advice + ".");
    }

    /** Returns the value, with a level as 0 or 1. */
    double number() {
        return value instanceof Double number ? number : value.equals(true) ? 1 : 0;
    }

    Map<String, Object> json() {
        return Json.object(
                "name", port.name(), "value", value, "unit", unitOf(port).symbol());
    }

    static Map<String, Object> json(PortInfo port, HardwareException failure) {
        return Json.object(
                "name",
                port.name(),
                "value",
                Optional.empty(),
                "unit",
                unitOf(port).symbol(),
                "error",
                failure.getMessage());
    }

    /** Returns a failure's message, with the port's name unless it starts with it. */
    static String explain(PortInfo port, HardwareException failure) {
        return failure.getMessage().startsWith(port.device())
                ? failure.getMessage()
                : port.name() + ": " + failure.getMessage();
    }
}
