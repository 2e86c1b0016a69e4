package io.backplane.service.modbus.internal;

import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.port.BinaryInput;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.PortKind;
import io.backplane.port.Unit;
import io.backplane.setting.Row;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One row of a {@code modbus-device}: a value in the slave, and the port that stands for it. A switch's values are 0 and 1.
 *
 * @param invalid the code with which the slave says that it has no value
 * @param keepAlive how often an output is written though it has not changed; zero for never
 */
record Point(
        String name,
        Role role,
        Mapping mapping,
        String unit,
        OptionalLong invalid,
        Optional<Double> initial,
        Optional<Double> safe,
        Duration hold,
        Duration keepAlive,
        double deadband,
        boolean writeOnly) {
    /** The kind of port. */
    enum Role {
        SENSOR,
        BINARY_INPUT,
        NUMBER,
        ACTUATOR,
        BINARY_OUTPUT
    }

    private static final Setting<String> UNIT = Setting.text(
                    "unit", "The symbol of the value's unit, such as °C or rpm")
            .optional();
    private static final Setting<Integer> BIT = Setting.integer(
                    "bit", 0, 63, "The bit that is a switch, or the lowest of a field")
            .optional();
    private static final Setting<Integer> BITS = Setting.integer(
                    "bits", 2, 32, "The width of a field, which is a number with no sign")
            .optional();
    private static final Setting<String> INVALID = Setting.text(
                    "invalid", "The count with which the slave says that it has no value, such as 0x8000")
            .optional();
    private static final Setting<Boolean> WRITABLE = Setting.flag(
                    "writable", "Makes a switch a binary output, and lets a number be written")
            .optional();
    private static final Setting<Double> FULL = Setting.quantity(
                    "full", Unit.NONE, -1e12, 1e12, "The count at 100 %, which makes the point an actuator")
            .optional();
    private static final Setting<Double> ZERO = Setting.quantity(
                    "zero", Unit.NONE, -1e12, 1e12, "The count at 0 %; if omitted, 0")
            .optional();
    private static final Setting<String> INITIAL = Setting.text(
                    "initial", "An output's value when the device is first opened; if omitted, it stays as it is")
            .optional();
    private static final Setting<String> SAFE =
            Setting.text("safe", Outputs.SAFE_PERCENT.description().help()).optional();
    private static final Setting<Duration> HOLD = Setting.duration(
                    "hold",
                    Duration.ZERO,
                    Duration.ofDays(1),
                    Outputs.HOLD.description().help() + "; if omitted, 5 s")
            .optional();
    private static final Setting<Duration> KEEP_ALIVE = Setting.duration(
                    "keep-alive",
                    Duration.ofMillis(100),
                    Duration.ofDays(1),
                    "How often an unchanged output is written again, for the slave's watchdog; if omitted, never")
            .optional();
    private static final Setting<Double> DEADBAND = Setting.quantity(
                    "deadband", Unit.PERCENT, 0, 25, "The least change of an actuator that is written")
            .optional();
    private static final Setting<Boolean> WRITE_ONLY = Setting.flag(
                    "write-only", "Says that an output cannot be read back")
            .optional();

    static final Setting<List<Row>> TABLE = Mapping.table(
            Setting.text("name", ""),
            "The ports, by name",
            UNIT,
            BIT,
            BITS,
            INVALID,
            WRITABLE,
            FULL,
            ZERO,
            INITIAL,
            SAFE,
            HOLD,
            KEEP_ALIVE,
            DEADBAND,
            WRITE_ONLY);

    static List<Point> all(Settings settings) {
        return Mapping.rows(TABLE, settings, row -> of(row, settings.get(Mapping.WORD_ORDER)));
    }

    static Point of(Row named, Mapping.WordOrder order) {
        if (!named.name().matches("[a-z0-9][a-z0-9_-]{0,63}")) {
            throw new IllegalArgumentException("a name has up to 64 letters, digits, _ and -");
        }
        Settings row = named.settings();
        Mapping counted = withField(row, Mapping.of(row, order));
        Role role = role(row, counted);
        if (role != Role.ACTUATOR) {
            Mapping.forbid(row, "is for an actuator, which is a register with full", ZERO, DEADBAND);
        }
        if (role != Role.ACTUATOR && role != Role.BINARY_OUTPUT) {
            Mapping.forbid(
                    row,
                    "is for an output, which is a register with full or a switch with writable: on",
                    INITIAL,
                    SAFE,
                    HOLD,
                    KEEP_ALIVE,
                    WRITE_ONLY);
        }
        if (role != Role.SENSOR && role != Role.NUMBER) {
            Mapping.forbid(row, "is not for a switch or an actuator", UNIT, INVALID, Mapping.SCALE, Mapping.OFFSET);
        }
        boolean writeOnly = row.find(WRITE_ONLY).orElse(false);
        if (writeOnly && (counted.width() > 0 || row.find(INITIAL).isEmpty())) {
            throw new SettingException(WRITE_ONLY, "needs initial, and a whole register or coil");
        }
        boolean percent = role == Role.ACTUATOR;
        return new Point(
                named.name(),
                role,
                percent ? asPercentage(row, counted) : counted,
                PortKind.number(Unit.usualSymbol(row.find(UNIT).orElse(""))).unit(),
                row.find(INVALID).stream().mapToLong(counted.type()::parse).findFirst(),
                row.find(INITIAL).map(text -> level(text, percent, Outputs.INITIAL_PERCENT, Outputs.INITIAL_STATE)),
                row.find(SAFE).map(text -> level(text, percent, Outputs.SAFE_PERCENT, Outputs.SAFE_STATE)),
                row.find(HOLD).orElse(Duration.ofSeconds(5)),
                row.find(KEEP_ALIVE).orElse(Duration.ZERO),
                row.find(DEADBAND).orElse(0.0),
                writeOnly);
    }

    private static Mapping withField(Settings row, Mapping whole) {
        if (whole.area().holdsBits() || whole.type().isFloat()) {
            Mapping.forbid(row, "is for whole numbers in registers", BIT, BITS);
        }
        if (row.find(BIT).isEmpty() && row.find(BITS).isEmpty()) {
            return whole;
        }
        Mapping field = whole.field(row.find(BIT).orElse(0), row.find(BITS).orElse(1));
        if (field.shift() + field.width() > 16 * whole.words()) {
            throw new SettingException(
                    BIT, "the bits of " + whole.type().word() + " are 0 to " + (16 * whole.words() - 1));
        }
        return field;
    }

    private static Role role(Settings row, Mapping mapping) {
        boolean writable = row.find(WRITABLE).orElse(false);
        if (!mapping.area().isWritable()) {
            Mapping.forbid(row, "is for what can be written, which is a holding register or a coil", FULL, WRITABLE);
        }
        if (mapping.area().holdsBits() || mapping.width() == 1) {
            Mapping.forbid(row, "is not for a switch", FULL);
            return writable ? Role.BINARY_OUTPUT : Role.BINARY_INPUT;
        }
        if (row.find(FULL).isPresent() && !row.find(WRITABLE).orElse(true)) {
            throw new SettingException(WRITABLE, "cannot be off with full; to read a percentage, use scale and unit");
        }
        return row.find(FULL).isPresent() ? Role.ACTUATOR : writable ? Role.NUMBER : Role.SENSOR;
    }

    private static Mapping asPercentage(Settings row, Mapping counted) {
        double zero = row.find(ZERO).orElse(0.0);
        double full = row.get(FULL);
        if (zero == full || !counted.fits(zero) || !counted.fits(full)) {
            throw new SettingException(FULL, "it and zero must differ, and fit the point's type");
        }
        return counted.scaled(100 / (full - zero), 100 * zero / (zero - full) + 0.0);
    }

    private static double level(String text, boolean isPercent, Setting<Double> percent, Setting<Boolean> state) {
        return isPercent ? percent.parse(List.of(text)) : state.parse(List.of(text)) ? 1 : 0;
    }

    boolean isOutput() {
        return role == Role.ACTUATOR || role == Role.BINARY_OUTPUT;
    }

    void layOut(Layout layout) {
        switch (role) {
            case SENSOR -> layout.sensor(name, unit);
            case BINARY_INPUT -> layout.port(name, BinaryInput.class);
            case NUMBER -> layout.value(name, PortKind.number(unit).asWritable());
            case ACTUATOR -> layout.actuator(name, safe, hold);
            case BINARY_OUTPUT -> layout.binaryOutput(name, safe.map(level -> level != 0), hold);
        }
    }

    /** Returns the value of a code, or fails if it stands for none. */
    double value(long code) {
        double value = mapping.value(code);
        if (!Double.isFinite(value) || (invalid.isPresent() && invalid.getAsLong() == code)) {
            throw new HardwareException(
                    Kind.BAD_DATA, String.format("%s holds 0x%X, which stands for no value", mapping, code));
        }
        return value;
    }
}
