package io.backplane.bus.linux.iio.internal;

import io.backplane.port.Unit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** An input channel, by the name in its attributes: {@code in_NAME_raw}. */
record IioChannel(Type type, String name) {
    /** The units of Documentation/ABI/testing/sysfs-bus-iio, as a power of ten of ours. */
    enum Type {
        VOLTAGE("voltage", "voltage", Unit.VOLT, -3),
        CURRENT("current", "current", Unit.AMPERE, -3),
        POWER("power", "power", Unit.WATT, -3),
        TEMPERATURE("temp", "temperature", Unit.CELSIUS, -3),
        HUMIDITY("humidityrelative", "humidity", Unit.RELATIVE_HUMIDITY, -3),
        PRESSURE("pressure", "pressure", Unit.PASCAL, 3),
        RESISTANCE("resistance", "resistance", Unit.OHM, 0);

        final String prefix;
        final String quantity;
        final Unit unit;
        final int exponent;

        Type(String prefix, String quantity, Unit unit, int exponent) {
            this.prefix = prefix;
            this.quantity = quantity;
            this.unit = unit;
            this.exponent = exponent;
        }

        double convert(double value) {
            return exponent < 0 ? value / Math.pow(10, -exponent) : value * Math.pow(10, exponent);
        }
    }

    static Optional<IioChannel> parse(String text) {
        String name = text.strip().toLowerCase(Locale.ROOT);
        return Stream.of(Type.values())
                .filter(type -> name.matches(type.prefix + "[0-9]*(-" + type.prefix + "[0-9]+)?(_[a-z0-9_]+)?"))
                .findFirst()
                .map(type -> new IioChannel(type, name));
    }

    String port() {
        return name.equals(type.prefix) ? type.quantity : name;
    }

    /** Returns the attribute that applies: the channel's own, the one shared by its type, or by all inputs. */
    Optional<Path> find(Path folder, String property) {
        String unnamed = name.replaceFirst("_.*", "");
        return Stream.of(name + "_", unnamed + "_", unnamed.replaceAll("[0-9]", "") + "_", type.prefix + "_", "")
                .map(stem -> folder.resolve("in_" + stem + property))
                .filter(Files::exists)
                .findFirst();
    }

    Path own(Path folder, String property) {
        return folder.resolve("in_" + name + "_" + property);
    }
}
