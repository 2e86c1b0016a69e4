package io.backplane.setting;

import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
     * @param type text, secret, flag, integer, quantity, duration, choice, pairs, table, value or port; more may come
     * @param accepts the range or the choices, in words
     * @param choices the words of a choice; otherwise empty
     * @param ports the types that a port may have; otherwise empty
     * @param unit the unit of a quantity, or the one that a sensor must have
     * @param list whether it takes several values
     * @param fallback the default, as it would be written in a wiring
     * @param kind the value of a flag, a quantity or a choice, or the kind that a port must be of
     * @param columns the keys of each row of a table; otherwise empty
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
            Optional<String> fallback,
            Optional<PortKind> kind,
            List<Description> columns) {
        /** Describes a setting that has no kind. */
        public Description(
                String name,
                String help,
                String type,
                String accepts,
                List<String> choices,
                List<Class<? extends Port>> ports,
                Optional<Unit> unit,
                boolean list,
                boolean required,
                Optional<String> fallback) {
            this(
                    name,
                    help,
                    type,
                    accepts,
                    choices,
                    ports,
                    unit,
                    list,
                    required,
                    fallback,
                    Optional.empty(),
                    List.of());
        }
    }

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
        return single(describe(name, help, "flag", "on or off", PortKind.onOff()), Values::flag);
    }

    /** Declares a whole number, written in decimal, or after {@code 0x} or {@code 0b}. Both limits are allowed. */
    public static Setting<Integer> integer(String name, int min, int max, String help) {
        String range = min + " to " + max;
        return single(describe(name, help, "integer", range, null), text ->
                (int) Values.inRange(text, Values.integer(text), min, max, range));
    }

    /** Declares a number in {@code unit}, which may be written with an SI prefix or in a related unit, such as °F. */
    public static Setting<Double> quantity(String name, Unit unit, double min, double max, String help) {
        return quantity(name, unit.symbol(), min, max, help);
    }

    /** Declares a number in any unit, given by its symbol, such as {@code lx}. */
    public static Setting<Double> quantity(String name, String unit, double min, double max, String help) {
        PortKind kind = PortKind.number(unit).within(min, max);
        return single(describe(name, help, "quantity", Kinds.range(kind), kind), text -> Kinds.number(kind, text));
    }

    /** Declares a time span, such as {@code 10 ms} or {@code 2 min}. */
    public static Setting<Duration> duration(String name, Duration min, Duration max, String help) {
        PortKind seconds = PortKind.number("s").within(min.toNanos() / 1e9, max.toNanos() / 1e9);
        return single(
                describe(name, help, "duration", Kinds.range(seconds), null),
                text -> Duration.ofNanos(Math.round(1e9 * Kinds.number(seconds, text))));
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
                        Optional.empty(),
                        choiceKind(words),
                        List.of()),
                text -> constants[Values.choice(text, words)]);
    }

    /** An enum may have constants, or more of them, than a port can show. It is then no parameter. */
    private static Optional<PortKind> choiceKind(List<String> words) {
        try {
            return Optional.of(PortKind.choice(words.toArray(String[]::new)));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Declares a value for a kind of port, as {@code backplane write} takes it. */
    public static Setting<Object> value(String name, PortKind kind, String help) {
        return single(describe(name, help, "value", kind.accepts(), kind), text -> Kinds.parse(kind, text));
    }

    /**
     * Declares a list of pairs, such as {@code [[25 °C, 0%], [60 °C, 100%]]}, which keeps its order. {@link #parse}
     * takes the halves of each pair in turn.
     */
    public static <A, B> Setting<List<Map.Entry<A, B>>> pairs(
            String name, Setting<A> first, Setting<B> second, String help) {
        if (!first.description.ports().isEmpty() || !second.description.ports().isEmpty()) {
            throw new IllegalArgumentException(name + ": a pair holds values; declare ports as a list");
        }
        String accepts = "[" + first.description.accepts() + ", " + second.description.accepts() + "]";
        Setting<List<Map.Entry<A, B>>> pairs = new Setting<>(describe(name, help, "pairs", accepts, null), texts -> {
            if (texts.size() % 2 != 0) {
                throw new IllegalArgumentException("takes pairs, each " + accepts);
            }
            return IntStream.range(0, texts.size() / 2)
                    .mapToObj(i -> Map.entry(
                            first.parser.apply(texts.subList(2 * i, 2 * i + 1)),
                            second.parser.apply(texts.subList(2 * i + 1, 2 * i + 2))))
                    .toList();
        });
        return new Setting<>(pairs.with(true, true, Optional.empty()), pairs.parser);
    }

    /**
     * Declares named rows, such as {@code {speed: {input: 16, unit: rpm}}}, which keep their order. {@link #parse} takes
     * three texts for each cell: the row's name, the column's name and the value.
     *
     * @param key what names a row: a text, or a port, to which the part is then wired
     * @param columns settings that each take one value, which is no port and no secret
     */
    public static Setting<List<Row>> table(String name, Setting<String> key, List<Setting<?>> columns, String help) {
        Description about = Tables.describe(name, key.description, columns, help);
        Declaration row = new Declaration(help, columns);
        return new Setting<>(about, cells -> Tables.parse(row, cells));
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
            String name, List<Class<? extends Port>> types, @Nullable PortKind kind, String help) {
        boolean ownKind = kind != null && !types.contains(Sensor.class);
        String accepts = (kind != null && ownKind
                        ? kind.name()
                        : types.stream().map(Setting::inWords).collect(Collectors.joining(" or ")))
                + (kind == null || kind.unit().isEmpty() ? "" : " in " + kind.unit());
        return single(
                new Description(
                        name,
                        help,
                        "port",
                        accepts,
                        List.of(),
                        types,
                        unitOf(kind),
                        false,
                        true,
                        Optional.empty(),
                        Optional.ofNullable(kind),
                        List.of()),
                String::strip);
    }

    private static String inWords(Class<?> type) {
        return type == ReadablePort.class
                ? "a port with a value"
                : type == WritablePort.class ? "a writable port" : type.getSimpleName();
    }

    /** Declares the name of a port whose kind has the name, the form and the unit of {@code kind}. */
    public static Setting<String> portOfKind(String name, PortKind kind, String help) {
        return port(name, List.of(kind.writable() ? WritablePort.class : ReadablePort.class), kind, help);
    }

    /** Declares the name of a sensor that measures in {@code unit}. */
    public static Setting<String> sensor(String name, Unit unit, String help) {
        return sensor(name, unit.symbol(), help);
    }

    /** Declares the name of a sensor that measures in any unit, given by its symbol. */
    public static Setting<String> sensor(String name, String unit, String help) {
        return port(name, List.of(Sensor.class), PortKind.of(Sensor.class, unit), help);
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
                d.name(),
                d.help(),
                d.type(),
                d.accepts(),
                d.choices(),
                d.ports(),
                d.unit(),
                list,
                required,
                fallback,
                d.kind(),
                d.columns());
    }

    private static Description describe(
            String name, String help, String type, String accepts, @Nullable PortKind kind) {
        return new Description(
                name,
                help,
                type,
                accepts,
                List.of(),
                List.of(),
                unitOf(kind),
                false,
                true,
                Optional.empty(),
                Optional.ofNullable(kind),
                List.of());
    }

    private static Optional<Unit> unitOf(@Nullable PortKind kind) {
        return Optional.ofNullable(kind)
                .filter(one -> one.form() == PortKind.Form.NUMBER)
                .map(one -> Unit.ofSymbol(one.unit()));
    }

    private static <T> Setting<T> single(Description description, Function<String, T> parser) {
        return new Setting<>(description, texts -> {
            if (texts.size() != 1) {
                throw new IllegalArgumentException("takes one value, not a list");
            }
            return parser.apply(texts.get(0));
        });
    }
}
