package io.backplane.core.internal.plan;

import io.backplane.bus.GpioLine;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.platform.PortInfo;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.WritablePort;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;

/**
 * A port that a part offers.
 *
 * @param part the {@link PartSpec#key() key} of that part
 * @param safe an output's safe value, with 0 and 1 for off and on; NaN if it has none
 * @param lowestWins whether, of several loops' demands on an output, the lowest counts
 * @param initial a parameter's value in the wiring; otherwise empty
 * @param members the setting that lists a group's members; otherwise empty
 * @param outputOnly why a line should not be an input; otherwise empty
 */
public record PortSpec(
        PortInfo info,
        String part,
        Backing backing,
        double safe,
        Duration hold,
        boolean lowestWins,
        String initial,
        String members,
        String outputOnly) {
    /** Where a port's value is. */
    public enum Backing {
        DEVICE,
        VARIABLE,
        PARAMETER
    }

    PortSpec asOutputOnly(String reason) {
        return new PortSpec(info, part, backing, safe, hold, lowestWins, initial, members, reason);
    }

    /** Returns the canonical name. */
    public String name() {
        return info.name();
    }

    /** Returns whether it is an actuator or a binary output. */
    public boolean isOutput() {
        return info.type() == Actuator.class || info.type() == BinaryOutput.class;
    }

    /** Returns whether its handles are of a type. */
    public boolean offers(Class<?> type) {
        return type == ReadablePort.class
                ? info.kind().readable()
                : type == WritablePort.class ? info.kind().writable() : type.isAssignableFrom(info.type());
    }

    /** Returns whether only one device or application can be wired to it. */
    public boolean isExclusive() {
        Class<?> type = info.type();
        return type == GpioLine.class
                || type == PwmChannel.class
                || type == SpiDevice.class
                || type == SerialPort.class;
    }

    /** Returns a number, a switch or a choice of this port as it would be written in a wiring. */
    public String text(Object value) {
        return text(info.kind(), value);
    }

    /** Returns a number as it is, a switch as 0 or 1, and a choice as its index. */
    public static double number(PortKind kind, Object value) {
        return value instanceof Double number
                ? number
                : value instanceof Boolean on ? (on ? 1 : 0) : kind.labels().indexOf(value.toString());
    }

    static String text(PortKind kind, Object value) {
        if (value instanceof Double number) {
            return (BigDecimal.valueOf(number).stripTrailingZeros().toPlainString() + " " + kind.unit()).strip();
        }
        return value instanceof Boolean on
                ? (on ? "on" : "off")
                : value instanceof Enum<?> constant
                        ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
                        : value.toString();
    }
}
