package io.backplane.service.modbus.internal;

import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Row;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Where a value lies in a slave, and how it is coded there. A coil or a discrete input is handled as a word of 0 or 1.
 *
 * @param shift the lowest bit of a field
 * @param width the bits of a field, or 0 for the whole number
 */
record Mapping(
        Area area, int start, NumberType type, WordOrder order, int shift, int width, double scale, double offset) {
    /** Which register of a long number comes first. */
    enum WordOrder {
        HIGH_FIRST,
        LOW_FIRST
    }

    private static final int MAX_POINTS = 2000;
    private static final String ADDRESS = "Its address among the %s, from 0";

    static final Setting<String> COIL =
            Setting.text("coil", ADDRESS.formatted("coils")).optional();
    static final Setting<String> DISCRETE =
            Setting.text("discrete", ADDRESS.formatted("discrete inputs")).optional();
    static final Setting<String> HOLDING =
            Setting.text("holding", ADDRESS.formatted("holding registers")).optional();
    static final Setting<String> INPUT =
            Setting.text("input", ADDRESS.formatted("input registers")).optional();
    static final Setting<NumberType> TYPE = Setting.choice(
                    "type", NumberType.class, "How the number is coded; if omitted, uint16")
            .optional();
    static final Setting<WordOrder> WORD_ORDER = Setting.choice(
                    "word-order", WordOrder.class, "Which register of a long number comes first")
            .orElse("high-first");
    static final Setting<WordOrder> OWN_WORD_ORDER = Setting.choice(
                    "word-order", WordOrder.class, "The word order of this point alone")
            .optional();
    static final Setting<Double> SCALE = Setting.quantity(
                    "scale", Unit.NONE, -1e12, 1e12, "What one count is worth; if omitted, 1")
            .optional();
    static final Setting<Double> OFFSET = Setting.quantity(
                    "offset", Unit.NONE, -1e12, 1e12, "The value at a count of 0")
            .optional();

    /** Declares a table whose rows have these columns, and more. */
    static Setting<List<Row>> table(Setting<String> key, String help, Setting<?>... more) {
        return Setting.table(
                "points",
                key,
                Declaration.of(help, HOLDING, INPUT, COIL, DISCRETE, TYPE, OWN_WORD_ORDER, SCALE, OFFSET)
                        .and(more)
                        .settings(),
                help);
    }

    /** Converts each row, and reports all that {@code reader} refuses, each against its row. */
    static <P> List<P> rows(Setting<List<Row>> table, Settings settings, Function<Row, P> reader) {
        if (settings.get(table).size() > MAX_POINTS) {
            throw new SettingException(table, "has more than " + MAX_POINTS + " rows");
        }
        List<P> points = new ArrayList<>();
        SettingException.checkEach(settings.get(table), row -> {
            try {
                points.add(reader.apply(row));
            } catch (IllegalArgumentException e) {
                throw new SettingException(table, row.name(), String.valueOf(e.getMessage()));
            }
        });
        return points;
    }

    static Mapping of(Settings row, WordOrder usual) {
        List<Setting<String>> given = Stream.of(HOLDING, INPUT, COIL, DISCRETE)
                .filter(key -> row.find(key).isPresent())
                .toList();
        if (given.size() != 1) {
            throw new IllegalArgumentException(
                    "give its address with exactly one of holding, input, coil and discrete");
        }
        Area area = Area.valueOf(given.get(0).name().toUpperCase(Locale.ROOT));
        if (area.holdsBits()) {
            forbid(row, "is for registers", TYPE, OWN_WORD_ORDER, SCALE, OFFSET);
        }
        Mapping mapping = new Mapping(
                area,
                area.address(row.get(given.get(0))),
                row.find(TYPE).orElse(NumberType.UINT16),
                row.find(OWN_WORD_ORDER).orElse(usual),
                0,
                0,
                row.find(SCALE).orElse(1.0),
                row.find(OFFSET).orElse(0.0));
        if (mapping.scale == 0) {
            throw new SettingException(SCALE, "cannot be 0");
        }
        if (mapping.end() > 0x10000) {
            throw new SettingException(given.get(0), "leaves no room for its " + mapping.words() + " registers");
        }
        return mapping;
    }

    /** Refuses keys that would have no effect. */
    static void forbid(Settings row, String why, Setting<?>... keys) {
        for (Setting<?> key : keys) {
            if (row.find(key).isPresent()) {
                throw new SettingException(key, why + "; remove it");
            }
        }
    }

    Mapping field(int lowest, int bits) {
        return new Mapping(area, start, type, order, lowest, bits, scale, offset);
    }

    Mapping scaled(double count, double zero) {
        return new Mapping(area, start, type, order, shift, width, count, zero);
    }

    int words() {
        return type.words;
    }

    int end() {
        return start + type.words;
    }

    /** Returns the code in some words, the first of which has the address {@code first}. */
    long read(char[] words, int first) {
        return width == 0 ? whole(words, first) : whole(words, first) >>> shift & fieldMask();
    }

    /** Puts a code in some words, and leaves the bits beside a field as they are. */
    void write(long code, char[] words, int first) {
        long bits = width == 0 ? code : (whole(words, first) & ~(fieldMask() << shift)) | code << shift;
        for (int i = 0; i < type.words; i++) {
            words[index(i, first)] = (char) (bits >>> (16 * i));
        }
    }

    private long whole(char[] words, int first) {
        long bits = 0;
        for (int i = 0; i < type.words; i++) {
            bits |= (long) words[index(i, first)] << (16 * i);
        }
        return bits;
    }

    private int index(int significance, int first) {
        return start - first + (order == WordOrder.LOW_FIRST ? significance : type.words - 1 - significance);
    }

    private long fieldMask() {
        return (1L << width) - 1;
    }

    double value(long code) {
        double count = width == 0 ? type.decode(code) : (double) code;
        // 0.1 is no double, so 3 * 0.1 is not 0.3; 3 / 10 is.
        double divisor = Math.rint(1 / scale);
        return (1 / divisor == scale ? count / divisor : count * scale) + offset;
    }

    boolean fits(double value) {
        double count = (value - offset) / scale;
        return width == 0 ? type.fits(count) : Math.rint(count) >= 0 && Math.rint(count) <= (double) fieldMask();
    }

    /** Returns the code of a value, which must {@link #fits fit}. */
    long code(double value) {
        double count = (value - offset) / scale;
        return width == 0 ? type.encode(count) : (long) Math.rint(count);
    }

    /** Says that this overlaps the place of another point. */
    String overlap(String name, Mapping other) {
        return this + " overlaps " + name + ", which has " + other
                + (other.words() == 1 ? "" : " to " + (other.end() - 1));
    }

    @Override
    public String toString() {
        return area.word() + " " + start;
    }
}
