package io.backplane.bus.linux.hwmon.internal;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An input as the wiring names it.
 *
 * @param channel the stem of its attributes, such as {@code temp1}; empty if it is given by its label
 */
record HwmonInput(Type type, String channel, String label) {
    private static final Pattern TEXT = Pattern.compile("(?i)([a-z]+)(?:([0-9]{1,3})|\\s*/\\s*(.*[a-z0-9].*))");

    /** The units of Documentation/hwmon/sysfs-interface.rst, with how many of them make one of ours. */
    enum Type {
        TEMP("°C", 1e3),
        FAN("rpm", 1),
        IN("V", 1e3),
        CURR("A", 1e3),
        POWER("W", 1e6),
        ENERGY("J", 1e6),
        HUMIDITY("%RH", 1e3),
        FREQ("Hz", 1);

        final String unit;
        final double divisor;

        Type(String unit, double divisor) {
            this.unit = unit;
            this.divisor = divisor;
        }

        String prefix() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Reads {@code temp1} or {@code temp/CPU}. */
    static Optional<HwmonInput> parse(String text) {
        Matcher parts = TEXT.matcher(text.strip());
        return Stream.of(Type.values())
                .filter(type -> parts.matches() && type.name().equalsIgnoreCase(parts.group(1)))
                .findFirst()
                .map(type -> parts.group(2) != null
                        ? new HwmonInput(type, type.prefix() + Integer.parseInt(parts.group(2)), "")
                        : new HwmonInput(type, "", parts.group(3)));
    }

    String port() {
        return label.isEmpty()
                ? channel
                : label.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    }

    @Override
    public String toString() {
        return label.isEmpty() ? channel : type.prefix() + "/" + label;
    }
}
