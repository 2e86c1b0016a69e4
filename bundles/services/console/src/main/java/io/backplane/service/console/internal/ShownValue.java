package io.backplane.service.console.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.ModbusBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SpiDevice;
import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.Reading;
import io.backplane.port.HardwareException;
import io.backplane.port.PortKind;
import io.backplane.service.common.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A value from a port.
 *
 * @param value as the port's kind has it, or a list of bytes
 * @param shown the value for people, with its unit
 */
record ShownValue(PortInfo port, Object value, String shown) {
    /** The platform gives up on a call long before this. */
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    /** Returns a port's kind. Commands also show a bare line as a switch and a bare PWM channel as a percentage. */
    static PortKind kindOf(PortInfo port) {
        PortKind raw = port.type() == GpioLine.class
                ? PortKind.onOff()
                : port.type() == PwmChannel.class ? PortKind.number("%") : null;
        return raw == null ? port.kind() : raw.named(port.kind().name());
    }

    static boolean isBinary(PortInfo port) {
        return kindOf(port).form() == PortKind.Form.SWITCH;
    }

    static boolean isNumeric(PortInfo port) {
        return kindOf(port).form() == PortKind.Form.NUMBER;
    }

    static ShownValue of(PortInfo port, Object value) {
        String text = value instanceof List<?> elements
                ? elements.stream().map(ShownValue::text).collect(Collectors.joining(", "))
                : text(value);
        return new ShownValue(port, value, (text + " " + kindOf(port).unit()).strip());
    }

    private static String text(Object value) {
        return value instanceof Double number
                ? Words.number(number)
                : value.toString().replaceAll("\\p{Cc}+", " ");
    }

    /** Shows a number, or a level that is given as 0 or 1. */
    static ShownValue ofNumber(PortInfo port, double number) {
        return of(port, isBinary(port) ? (Object) (number != 0) : (Object) number);
    }

    static ShownValue ofBytes(PortInfo port, byte[] data, int length) {
        return new ShownValue(port, Words.unsigned(data, length), Words.bytes(data, length));
    }

    /** Reads a port that has one value. */
    static ShownValue take(CommandContext session, PortInfo info) throws InterruptedException {
        Platform platform = session.platform();
        if (info.kind().readable()) {
            Reading reading =
                    platform.read(List.of(info), Duration.ZERO, PATIENCE).get(0);
            return of(
                    info,
                    reading.value()
                            .filter(value -> reading.error().isEmpty())
                            .orElseThrow(() -> new HardwareException(
                                    HardwareException.Kind.IO, reading.error().orElse("it does not answer"))));
        } else if (info.type() == GpioLine.class) {
            return of(info, isHigh(session, info, platform.port(info.name(), GpioLine.class)));
        } else if (info.type() == PwmChannel.class) {
            PwmChannel.State state =
                    platform.port(info.name(), PwmChannel.class).state();
            return ofNumber(
                    info,
                    state.enabled() && state.periodNanos() > 0 ? 100.0 * state.dutyNanos() / state.periodNanos() : 0);
        }
        throw noValue(info);
    }

    /** A line that nobody has set up becomes an input. One that is an output stays so. */
    private static boolean isHigh(CommandContext session, PortInfo info, GpioLine line) {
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
                : port.type() == SpiDevice.class || port.type() == ModbusBus.class
                        ? "use 'backplane " + (port.type() == SpiDevice.class ? "spi'" : "modbus'")
                        : port.kind().form() == PortKind.Form.ACTION
                                ? "'backplane write " + port.name() + " on' sets it off"
                                : "'backplane ports' lists the others";
        return new IllegalArgumentException(
                port.name() + " (" + port.kind().name() + ") has no single value; " + advice + ".");
    }

    Map<String, Object> json() {
        return Json.object(
                "name", port.name(), "value", value, "unit", kindOf(port).unit());
    }

    static Map<String, Object> json(PortInfo port, HardwareException failure) {
        return Json.object(
                "name",
                port.name(),
                "value",
                Optional.empty(),
                "unit",
                kindOf(port).unit(),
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
