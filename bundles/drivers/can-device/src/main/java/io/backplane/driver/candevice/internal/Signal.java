package io.backplane.driver.candevice.internal;

import io.backplane.bus.CanFrame;
import io.backplane.driver.Outputs;
import io.backplane.port.Unit;
import io.backplane.setting.Row;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One row of {@code signals}. Its value is count × scale + offset; an actuator's is a percentage.
 *
 * @param invalid the bits with which the sender says that it has no value
 * @param initial an output's first value, or a constant's; off and on are 0 and 1
 */
record Signal(
        String name,
        Role role,
        Address address,
        Field field,
        double scale,
        double offset,
        OptionalLong invalid,
        double initial,
        Optional<Double> safe,
        Settings row) {
    enum Role {
        SENSOR,
        CONTACT,
        ACTUATOR,
        SWITCH,
        CONSTANT
    }

    /** What tells one message from another. */
    record Address(int id, boolean extended) {
        boolean matches(CanFrame frame) {
            return frame.id() == id && frame.has(CanFrame.EXTENDED) == extended && !frame.has(CanFrame.REMOTE);
        }

        /** Returns an empty frame with this address. */
        CanFrame frame(int flags, int length) {
            return new CanFrame().set(id, flags | (extended ? CanFrame.EXTENDED : 0), length);
        }

        @Override
        public String toString() {
            return String.format(extended ? "0x%08X" : "0x%03X", id);
        }
    }

    private static final int LAST_STANDARD_ID = 0x7FF;
    private static final int LAST_ID = 0x1FFFFFFF;
    private static final double LARGE = 1e15;

    private static final Setting<Integer> RECEIVE = Setting.integer(
                    "receive", 0, LAST_ID, "The identifier of the frame that brings an input")
            .optional();
    private static final Setting<Integer> SEND = Setting.integer(
                    "send", 0, LAST_ID, "The identifier of the frame that carries an output")
            .optional();
    private static final Setting<Boolean> EXTENDED = Setting.flag(
                    "extended", "Whether the identifier has 29 bits; if omitted, those above 0x7FF do")
            .optional();
    private static final Setting<Integer> BIT =
            Setting.integer("bit", 0, 511, "The start bit, as in a DBC file").orElse("0");
    private static final Setting<Integer> BITS = Setting.integer("bits", 1, 64, "The width; 1 makes a switch");
    private static final Setting<Field.ByteOrder> BYTE_ORDER = Setting.choice(
                    "byte-order", Field.ByteOrder.class, "In a DBC file, @1 is little-endian and @0 big-endian")
            .orElse("little-endian");
    private static final Setting<Field.Type> TYPE =
            Setting.choice("type", Field.Type.class, "How the number is coded").orElse("unsigned");
    private static final Setting<Double> SCALE = count("scale", "What one count of an input is worth; if omitted, 1");
    private static final Setting<Double> OFFSET = count("offset", "An input's value at a count of 0");
    static final Setting<String> UNIT = Setting.text("unit", "The symbol of an input's unit, such as °C or rpm")
            .optional();
    private static final Setting<String> INVALID = Setting.text(
                    "invalid", "The count with which the node says that it has no value, such as 0xFFFF")
            .optional();
    static final Setting<Duration> STALE_AFTER = Setting.duration(
                    "stale-after",
                    Duration.ofMillis(50),
                    Duration.ofDays(1),
                    "How long an input is good for after its frame")
            .optional();
    private static final Setting<Double> FULL = count("full", "An output's count at 100 %");
    private static final Setting<Double> ZERO = count("zero", "An output's count at 0 %; if omitted, 0");
    private static final Setting<String> CONSTANT = Setting.text(
                    "constant", "A count that is always sent, with no port")
            .optional();
    static final Setting<Integer> LENGTH = Setting.integer(
                    "length",
                    1,
                    CanFrame.MAX_LENGTH,
                    "The bytes in the frame that is sent; if omitted, 8 or what its signals need")
            .optional();
    private static final Setting<String> INITIAL = Setting.text(
                    "initial", "An output's value when the device is first opened; if omitted, 0 % or off")
            .optional();
    private static final Setting<String> SAFE =
            Setting.text("safe", Outputs.SAFE_PERCENT.description().help()).optional();

    static final Setting<List<Row>> TABLE = Setting.table(
            "signals",
            Setting.text("name", ""),
            List.of(
                    RECEIVE,
                    SEND,
                    EXTENDED,
                    BIT,
                    BITS,
                    BYTE_ORDER,
                    TYPE,
                    SCALE,
                    OFFSET,
                    UNIT,
                    INVALID,
                    STALE_AFTER,
                    FULL,
                    ZERO,
                    CONSTANT,
                    LENGTH,
                    INITIAL,
                    SAFE,
                    Outputs.HOLD),
            "The ports, by name");

    private static final Map<Role, List<Setting<?>>> OWN_KEYS = Map.of(
            Role.SENSOR, List.of(SCALE, OFFSET, UNIT, INVALID, STALE_AFTER),
            Role.CONTACT, List.of(STALE_AFTER),
            Role.ACTUATOR, List.of(FULL, ZERO, LENGTH, INITIAL, SAFE),
            Role.SWITCH, List.of(LENGTH, INITIAL, SAFE),
            Role.CONSTANT, List.of(CONSTANT, LENGTH));

    private static Setting<Double> count(String name, String help) {
        return Setting.quantity(name, Unit.NONE, -LARGE, LARGE, help).optional();
    }

    /** Reads a row, and refuses with an {@link IllegalArgumentException} what makes no sense. */
    static Signal of(Row given) {
        Settings row = given.settings();
        boolean sent = row.find(SEND).isPresent();
        require(given.name().matches("[a-z0-9_-]{1,64}"), "a name has up to 64 letters, digits, _ and -");
        require(sent != row.find(RECEIVE).isPresent(), "give either receive or send, with the frame's identifier");
        int id = row.get(sent ? SEND : RECEIVE);
        Address address = new Address(id, row.find(EXTENDED).orElse(id > LAST_STANDARD_ID));
        require(address.extended() || id <= LAST_STANDARD_ID, "an identifier above 0x7FF is an extended one");
        int width = row.get(BITS);
        require(row.get(TYPE) != Field.Type.FLOAT || width == 32 || width == 64, "a float has 32 or 64 bits");
        require(row.get(TYPE) == Field.Type.UNSIGNED || width > 1, "one bit is a switch, which has no type");
        Field field = new Field(row.get(BIT), width, row.get(BYTE_ORDER), row.get(TYPE));
        Role role = !sent
                ? (field.isSwitch() ? Role.CONTACT : Role.SENSOR)
                : row.find(CONSTANT).isPresent() ? Role.CONSTANT : field.isSwitch() ? Role.SWITCH : Role.ACTUATOR;
        OWN_KEYS.values().stream()
                .flatMap(List::stream)
                .filter(key -> row.find(key).isPresent()
                        && !OWN_KEYS.getOrDefault(role, List.of()).contains(key))
                .map(Setting::name)
                .sorted()
                .forEach(key -> require(
                        false,
                        key + " is not for " + (sent ? "an output" : "an input")
                                + (role == Role.CONSTANT
                                        ? " that is constant"
                                        : field.isSwitch() ? " of one bit" : "")));
        double scale = row.find(SCALE).orElse(1.0);
        double offset = row.find(OFFSET).orElse(0.0);
        if (role == Role.ACTUATOR) {
            require(row.find(FULL).isPresent(), "full is missing; add the count at 100 %");
            double zero = fitting(ZERO, row.find(ZERO).orElse(0.0), field);
            double full = fitting(FULL, row.get(FULL), field);
            require(full != zero, "full and zero must differ");
            scale = 100 / (full - zero);
            offset = -zero * scale;
        }
        require(scale != 0, "scale must not be 0");
        OptionalLong invalid = row.find(INVALID).stream()
                .mapToLong(text -> pattern(text, field))
                .findFirst();
        double initial = role == Role.CONSTANT
                ? fitting(CONSTANT, (double) whole(CONSTANT, row.get(CONSTANT)), field)
                : row.find(INITIAL)
                        .map(text -> level(role, Outputs.INITIAL_PERCENT, Outputs.INITIAL_STATE, text))
                        .orElse(0.0);
        Optional<Double> safe = row.find(SAFE).map(text -> level(role, Outputs.SAFE_PERCENT, Outputs.SAFE_STATE, text));
        return new Signal(given.name(), role, address, field, scale, offset, invalid, initial, safe, row);
    }

    private static double fitting(Setting<?> key, double count, Field field) {
        require(count >= field.least() && count <= field.most(), key.name() + " does not fit in the signal's bits");
        return count;
    }

    /** Datasheets give a signed signal's marker as a number or as its bits. */
    private static long pattern(String text, Field field) {
        long bits = whole(INVALID, text);
        require(
                field.cut(bits) == bits || (bits < 0 && bits >= field.least()),
                "invalid does not fit in the signal's bits");
        return field.cut(bits);
    }

    private static long whole(Setting<?> key, String text) {
        String number = text.strip().toLowerCase(Locale.ROOT);
        require(
                number.matches("0x[0-9a-f]{1,16}|0|-?[1-9][0-9]{0,17}"),
                key.name() + " is not a whole number; write it like 255 or 0xFF");
        return number.startsWith("0x") ? Long.parseUnsignedLong(number.substring(2), 16) : Long.parseLong(number);
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    boolean isSent() {
        return role != Role.SENSOR && role != Role.CONTACT;
    }

    private static double level(Role role, Setting<Double> percent, Setting<Boolean> state, String text) {
        return role == Role.ACTUATOR ? percent.parse(List.of(text)) : state.parse(List.of(text)) ? 1 : 0;
    }

    double value(byte[] data) {
        return field.count(data) * scale + offset;
    }

    /** Returns whether the data have changed. */
    boolean put(byte[] data, double value) {
        return field.put(data, (value - offset) / scale);
    }

    String unit() {
        return Unit.usualSymbol(row.find(UNIT).orElse(""));
    }
}
