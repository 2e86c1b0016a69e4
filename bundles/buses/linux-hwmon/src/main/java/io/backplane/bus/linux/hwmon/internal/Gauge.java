package io.backplane.bus.linux.hwmon.internal;

import io.backplane.linux.Attribute;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A measurement in one attribute, with the fault flag that may stand beside it. */
final class Gauge implements Sensor {
    private static final int ENODATA = 61;
    private static final double ABSOLUTE_ZERO = -273.15;

    private final Host host;
    private final Path file;
    private final @Nullable Path flagFile;
    private final HwmonInput.Type type;
    private final Unit unit;
    private @Nullable Attribute value;
    private @Nullable Attribute flag;

    Gauge(Host host, Path file, @Nullable Path flagFile, HwmonInput.Type type) {
        this.host = host;
        this.file = file;
        this.flagFile = flagFile;
        this.type = type;
        this.unit = Unit.ofSymbol(type.unit);
    }

    static Gauge of(Host host, HwmonChip chip, HwmonInput input) {
        String channel = chip.channel(input);
        Path now = chip.folder().resolve(channel + "_input");
        Path flag = chip.folder().resolve(channel + "_fault");
        return new Gauge(
                host,
                Files.exists(now) ? now : chip.folder().resolve(channel + "_average"),
                Files.exists(flag) ? flag : null,
                input.type());
    }

    @Override
    public double read() {
        try {
            if (value == null) {
                flag = flagFile == null ? null : new Attribute(host, flagFile, Kernel.O_RDONLY);
                value = new Attribute(host, file, Kernel.O_RDONLY);
            }
            double reading = value.readDecimal() / type.divisor;
            if (flag != null && flag.readNumber() != 0) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the chip reports a fault in " + flagFile + "; check the sensor and its wires");
            }
            // Thermal zones say "invalid" with -274 °C.
            if (unit == Unit.CELSIUS && reading < ABSOLUTE_ZERO) {
                throw new HardwareException(Kind.BAD_DATA, file + " has no valid temperature");
            }
            return reading;
        } catch (HardwareException e) {
            close();
            throw alone(e, file);
        }
    }

    /** Unless the chip has gone, a failed read fails one call: one dead probe must not take the chip's fans down. */
    static HardwareException alone(HardwareException failure, Path file) {
        if (!Files.exists(file)) {
            return new HardwareException(Kind.GONE, file + " is gone", failure);
        }
        return Errno.failure(
                Kind.BAD_DATA,
                failure.errno(),
                failure.errno() == ENODATA
                        ? file + " has no value; the input is disabled or not connected"
                        : failure.getMessage());
    }

    @Override
    public Unit unit() {
        return unit;
    }

    void close() {
        Stream.of(value, flag).filter(Objects::nonNull).forEach(Attribute::close);
        value = null;
        flag = null;
    }
}
