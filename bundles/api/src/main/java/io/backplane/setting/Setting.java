package io.backplane.setting;

import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One key of a device or an application in the wiring. A setting is required until {@link #orElse} or
 * {@link #optional} says otherwise. It is immutable, and usually a constant.
 *
 * @param <T> the type of its value
 */
public final class Setting<T> {
    /**
     * A setting as plain data, for help and for checking a wiring. Only {@link Setting} makes one, and it may gain
     * components.
     *
     * @param type one of the words text, secret, flag, integer, quantity, duration, choice and port; more may be added
     * @param accepts the range or the choices, in words
     * @param choices the words of a choice; otherwise empty
     * @param ports the types that a port may have; otherwise empty
     * @param unit the unit of a quantity, or the one that a sensor must have
     * @param list whether it takes several values
     * @param fallback the default, as it would be written in a wiring
     */
    public record Description(
            String name,
            String help,
            String type,
            String accepts,
            List<String> choices,
            List<Class<? extends Port>> ports,
            Optional<Unit> unit,
            boolean list,
            boolean required,
            Optional<String> fallback) {}

    private final Description description;
    private final Function<List<String>, T> parser;

    private Setting(Description description, Function<List<String>, T> parser) {
        this.description = description;
        this.parser = parser;
    }

    /** Declares free text. */
    public static Setting<String> text(String name, String help) {
        return single(describe(name, help, "text", "text", null), text -> text);
    }

    /** Declares text, such as a password, that the platform never shows. */
    public static Setting<String> secret(String name, String help) {
        return single(describe(name, help, "secret", "text", null), text -> text);
    }

    /** Declares a switch: on, true, yes or 1, and their opposites. */
    public static Setting<Boolean> flag(String name, String help) {
        return single(describe(name, help, "flag", "on or off", null), Values::flag);
    }

    /** Declares a whole number, written in decimal, or after {@code 0x} or {@code 0b}. Both limits are allowed. */
    public static Setting<Integer> integer(String name, int min, int max, String help) {
        String range = min + " to " + max;
        return single(describe(name, help, "integer", range, null), text ->
                (int) inRange(text, Values.integer(text), min, max, range));
    }

    /** Declares a number in {@code unit}, which may be written with an SI prefix or in a related unit, such as °F. */
    public static Setting<Double> quantity(String name, Unit unit, double min, double max, String help) {
        String range = Quantities.format(min, unit) + " to " + Quantities.format(max, unit);
        return single(
                describe(name, help, "quantity", range, unit),
                text -> inRange(text, Quantities.parse(text, unit), min, max, range));
    }

    /** Declares a time span, such as {@code 10 ms} or {@code 2 min}. */
    public static Setting<Duration> duration(String name, Duration min, Duration max, String help) {
        double least = min.toNanos() / 1e9;
        double most = max.toNanos() / 1e9;
        String range = Quantities.format(least, Unit.SECOND) + " to " + Quantities.format(most, Unit.SECOND);
        return single(
                describe(name, help, "duration", range, null),
                text -> Duration.ofNanos(
                        Math.round(1e9 * inRange(text, Quantities.parse(text, Unit.SECOND), least, most, range))));
    }

    /** Declares one of an enum's constants; {@code PULL_UP} is written {@code pull-up}. */
    public static <E extends Enum<E>> Setting<E> choice(String name, Class<E> type, String help) {
        E[] constants = type.getEnumConstants();
        List<String> words =
                Stream.of(constants).map(c -> Values.word(c.name())).toList();
        return single(
                new Description(
                        name,
                        help,
                        "choice",
                        String.join(", ", words),
                        words,
                        List.of(),
                        Optional.empty(),
                        false,
                        true,
                        Optional.empty()),
                text -> constants[Values.choice(text, words)]);
    }

    /** Declares the name of a port of one type. */
    public static Setting<String> port(String name, Class<? extends Port> type, String help) {
        return port(name, List.of(type), help);
    }

    /** Declares the name of a port of any of several types. */
    public static Setting<String> port(String name, List<Class<? extends Port>> types, String help) {
        return port(name, List.copyOf(types), null, help);
    }

    private static Setting<String> port(
            String name, List<Class<? extends Port>> types, @Nullable Unit unit, String help) {
        String accepts = types.stream().map(Class::getSimpleName).collect(Collectors.joining(" or "))
                + (unit == null ? "" : " in " + unit.symbol());
        return single(
                new Description(
                        name,
                        help,
                        "port",
                        accepts,
                        List.of(),
                        types,
                        Optional.ofNullable(unit),
                        false,
                        true,
                        Optional.empty()),
                String::strip);
    }

    /** Declares the name of a sensor that measures in {@code unit}. */
    public static Setting<String> sensor(String name, Unit unit, String help) {
        return port(name, List.of(Sensor.class), unit, help);
    }

    /**
     * Returns this setting with a default, written as in a wiring.
     *
     * @throws SettingException if the setting does not accept it
     */
    public Setting<T> orElse(String text) {
        parse(List.of(text));
        return new Setting<>(with(description.list(), false, Optional.of(text)), parser);
    }

    /** Returns this setting as one that may be left out; read it with {@link Settings#find}. */
    public Setting<T> optional() {
        return new Setting<>(with(description.list(), false, Optional.empty()), parser);
    }

    /** Returns this setting as one that takes a list of such values. A single value counts as a list of one. */
    public Setting<List<T>> list() {
        return new Setting<>(
                with(true, description.required(), description.fallback()),
                texts -> texts.stream().map(text -> parser.apply(List.of(text))).toList());
    }

    /** Returns the key, in lower case with hyphens. */
    public String name() {
        return description.name();
    }

    /** Returns all that was declared. */
    public Description description() {
        return description;
    }

    /**
     * Converts what a person wrote: one text, or one for each element of a list.
     *
     * @throws SettingException if it is malformed, ambiguous or out of range
     */
    public T parse(List<String> texts) {
        try {
            return parser.apply(texts);
        } catch (IllegalArgumentException e) {
            throw new SettingException(this, String.valueOf(e.getMessage()));
        }
    }

    private Description with(boolean list, boolean required, Optional<String> fallback) {
        Description d = description;
        return new Description(
                d.name(), d.help(), d.type(), d.accepts(), d.choices(), d.ports(), d.unit(), list, required, fallback);
    }

    private static Description describe(String name, String help, String type, String accepts, @Nullable Unit unit) {
        return new Description(
                name,
                help,
                type,
                accepts,
                List.of(),
                List.of(),
                Optional.ofNullable(unit),
                false,
                true,
                Optional.empty());
    }

    private static <T> Setting<T> single(Description description, Function<String, T> parser) {
        return new Setting<>(description, texts -> {
            if (texts.size() != 1) {
                throw new IllegalArgumentException("takes one value, not a list");
            }
            return parser.apply(texts.get(0));
        });
    }

    private static double inRange(String text, double value, double min, double max, String range) {
        if (!(value >= min && value <= max)) {
            throw new IllegalArgumentException(Values.quote(text) + " is out of range; use " + range);
        }
        return value;
    }
}
