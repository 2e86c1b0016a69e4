package io.backplane.bus.linux.iio.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An input channel, by the name in its attributes: {@code in_NAME_raw}.
 *
 * @param element which number of a quaternion it is, or -1 if the attribute holds only one
 */
record IioChannel(Type type, String name, int element) {
    private static final String AXES = "xyzw";
    private static final String QUATERNION = "_quaternion";

    /** The kernel's name for a vector's length, which no port can have. */
    private static final String LENGTH = "_sqrt(x^2+y^2+z^2)";

    private static final String MAGNITUDE = "_magnitude";

    /** The units of Documentation/ABI/testing/sysfs-bus-iio, as a power of ten of ours. */
    enum Type {
        VOLTAGE("V", -3),
        ALTVOLTAGE("V", -3),
        CURRENT("A", -3),
        POWER("W", -3),
        ENERGY("J", 0),
        RESISTANCE("ohm", 0),
        CAPACITANCE("nF", 0),
        ELECTRICALCONDUCTIVITY("S/m", 0),
        PHASE("rad", 0),
        TEMP("°C", -3),
        HUMIDITYRELATIVE("%RH", -3),
        PRESSURE("Pa", 3),
        CONCENTRATION("ppm", 4),
        MASSCONCENTRATION("µg/m³", 0),
        PH("", 0),
        ILLUMINANCE("lx", 0),
        INTENSITY("", 0),
        UVINDEX("", 0),
        CCT("K", 0),
        COLORTEMP("K", 0),
        CHROMATICITY("", 0),
        ACCEL("m/s²", 0),
        GRAVITY("m/s²", 0),
        ANGLVEL("rad/s", 0),
        MAGN("µT", 2),
        DELTAANGL("rad", 0),
        DELTAVELOCITY("m/s", 0),
        ANGL("rad", 0),
        INCLI("°", 0),
        ROT("°", 0),
        VELOCITY("m/s", 0),
        DISTANCE("m", 0),
        /** The ABI says metres, and also that these sensors often have no unit. */
        PROXIMITY("", 0),
        POSITIONRELATIVE("%", -3),
        ACTIVITY("%", 0),
        STEPS("", 0),
        COUNT("", 0),
        INDEX("", 0);

        final String unit;
        private final double factor;
        private final double divisor;

        Type(String unit, int exponent) {
            this.unit = unit;
            factor = Math.pow(10, Math.max(0, exponent));
            divisor = Math.pow(10, Math.max(0, -exponent));
        }

        String prefix() {
            return name().toLowerCase(Locale.ROOT);
        }

        boolean hasAxes() {
            return Set.of(ACCEL, GRAVITY, ANGLVEL, MAGN, DELTAANGL, DELTAVELOCITY)
                    .contains(this);
        }

        double convert(double value) {
            return value * factor / divisor;
        }
    }

    /** Returns the channels that a name stands for: each axis of a vector, and none if it is no IIO name. */
    static List<IioChannel> parse(String text) {
        String plain = text.strip().toLowerCase(Locale.ROOT).replace(LENGTH, MAGNITUDE);
        Type type = Stream.of(Type.values())
                .filter(one -> plain.matches(one.prefix() + "[0-9]*(-" + one.prefix() + "[0-9]+)?(_[a-z0-9_]+)?"))
                .findFirst()
                .orElse(null);
        if (type == null) {
            return List.of();
        }
        if (type == Type.ROT && plain.endsWith(QUATERNION)) {
            return IntStream.range(0, 4)
                    .mapToObj(i -> new IioChannel(type, plain, i))
                    .toList();
        }
        return type.hasAxes() && plain.matches("[a-z]+[0-9]*(_linear)?")
                ? IntStream.range(0, 3)
                        .mapToObj(i -> new IioChannel(type, plain + "_" + AXES.charAt(i), -1))
                        .toList()
                : List.of(new IioChannel(type, plain.replace(MAGNITUDE, LENGTH), -1));
    }

    /** Returns the names, as {@link #parse} takes them, of the channels in a folder that can be read. */
    static List<String> namesIn(Path folder) {
        return Stream.ofNullable(folder.toFile().list())
                .flatMap(Stream::of)
                .filter(file ->
                        file.matches("in_.*_(raw|input)") && !file.matches(".*_(peak|trough|mean|correction)_raw"))
                .map(file ->
                        file.substring("in_".length(), file.lastIndexOf('_')).replace(LENGTH, MAGNITUDE))
                .filter(name -> parse(name).stream().anyMatch(channel -> channel.isReadable(folder)))
                .distinct()
                .sorted()
                .toList();
    }

    String port() {
        return switch (name) {
            case "temp" -> "temperature";
            case "humidityrelative" -> "humidity";
            default -> name.replace(LENGTH, MAGNITUDE) + (element < 0 ? "" : "_" + AXES.charAt(element));
        };
    }

    String unit() {
        return element < 0 ? type.unit : "";
    }

    /** Counts with no scale are of use only where there is no unit to convert to. */
    boolean isReadable(Path folder) {
        return Files.exists(own(folder, "input"))
                || (Files.exists(own(folder, "raw"))
                        && (unit().isEmpty() || find(folder, "scale").isPresent()));
    }

    /** Returns the attribute that applies: the channel's own, the one shared by its type, by all inputs, or by all. */
    Optional<Path> find(Path folder, String property) {
        String unnamed = name.replaceFirst("_.*", "");
        return Stream.concat(
                        Stream.of(
                                        name + "_",
                                        unnamed + "_",
                                        unnamed.replaceAll("[0-9]", "") + "_",
                                        type.prefix() + "_",
                                        "")
                                .map(stem -> "in_" + stem),
                        Stream.of(""))
                .map(stem -> folder.resolve(stem + property))
                .filter(Files::exists)
                .findFirst();
    }

    Path own(Path folder, String property) {
        return folder.resolve("in_" + name + "_" + property);
    }
}
