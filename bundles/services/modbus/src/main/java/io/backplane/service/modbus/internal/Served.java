package io.backplane.service.modbus.internal;

import io.backplane.platform.PortInfo;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.WritablePort;
import io.backplane.setting.Row;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One row of a {@code modbus-server}: a port, and where masters find it.
 *
 * @param claim how long a write holds an output
 */
record Served(String port, Mapping mapping, boolean writable, Duration claim) {
    static final Setting<Duration> FOR = Setting.duration(
                    "for",
                    Duration.ofMillis(100),
                    Duration.ofDays(365),
                    "How long a write holds an output, unless it is repeated")
            .orElse("1 min");

    private static final Setting<Duration> OWN_FOR = Setting.duration(
                    "for", Duration.ofMillis(100), Duration.ofDays(365), "How long a write holds this output")
            .optional();
    private static final Setting<Boolean> WRITABLE =
            Setting.flag("writable", "Whether masters may write it").orElse("off");

    static final Setting<List<Row>> TABLE = Mapping.table(
            Setting.port("port", List.of(ReadablePort.class, WritablePort.class), ""),
            "The ports that are served",
            WRITABLE,
            OWN_FOR);

    static List<Served> all(Settings settings) {
        return Mapping.rows(
                TABLE,
                settings,
                row -> new Served(
                        row.name(),
                        Mapping.of(row.settings(), settings.get(Mapping.WORD_ORDER)),
                        row.settings().get(WRITABLE),
                        row.settings().find(OWN_FOR).orElse(settings.get(FOR))));
    }

    /** Refuses a port that cannot be served so. */
    void check(PortKind kind) {
        boolean isSwitch = kind.form() == PortKind.Form.SWITCH || kind.form() == PortKind.Form.ACTION;
        if (!isSwitch && kind.form() != PortKind.Form.NUMBER && kind.form() != PortKind.Form.CHOICE) {
            throw refusal("is " + kind.accepts() + "; only numbers, switches, choices and actions can be served");
        } else if (!isSwitch && mapping.area().holdsBits()) {
            throw refusal("is no switch; give it an input or a holding register");
        } else if (writable && !kind.writable()) {
            throw refusal("cannot be written; remove writable");
        } else if (writable && !mapping.area().isWritable()) {
            throw refusal("masters can write only a holding register or a coil; give it one, or remove writable");
        }
    }

    SettingException refusal(String problem) {
        return new SettingException(TABLE, port, problem);
    }

    static boolean isOutput(PortInfo info) {
        return info.type() == Actuator.class || info.type() == BinaryOutput.class;
    }

    /** Returns its line of the register list. */
    Map<String, Object> describe(PortInfo info) {
        PortKind kind = info.kind();
        boolean bit = mapping.area().holdsBits();
        Map<String, Object> line = new LinkedHashMap<>();
        line.put("port", info.name());
        line.put("area", mapping.area().word());
        line.put("address", mapping.start());
        line.put("number", String.format(Locale.ROOT, "%d%05d", mapping.area().digit, mapping.start() + 1));
        line.put("length", mapping.words());
        line.put("type", bit ? "bit" : mapping.type().word());
        line.put(
                "wordOrder",
                mapping.words() == 1
                        ? ""
                        : mapping.order().name().toLowerCase(Locale.ROOT).replace('_', '-'));
        line.put("scale", mapping.scale());
        line.put("offset", mapping.offset());
        line.put("unit", kind.unit());
        line.put("access", writable ? "read-write" : "read");
        line.put("min", Optional.of(kind.min()).filter(Double::isFinite));
        line.put("max", Optional.of(kind.max()).filter(Double::isFinite));
        List<String> words = kind.form() == PortKind.Form.SWITCH ? List.of("off", "on") : kind.labels();
        line.put(
                "values",
                IntStream.range(0, words.size())
                        .mapToObj(i -> i + "=" + words.get(i))
                        .collect(Collectors.joining(" ")));
        line.put("holdSeconds", Optional.of(claim.toMillis() / 1e3).filter(time -> writable && isOutput(info)));
        return line;
    }
}
