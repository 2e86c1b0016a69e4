package io.backplane.core.internal.wiring;

import io.backplane.core.internal.wiring.YamlNode.Field;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A wiring file or a board profile, in sections. Keys are in lower case.
 *
 * @param heading the keys that are not sections: {@code board}, or a profile's {@code compatible} and the like
 */
public record Wiring(
        Map<String, Field> heading,
        Map<String, WiringEntry> devices,
        Map<String, WiringEntry> apps,
        Map<String, WiringEntry> alarms,
        Map<String, Field> aliases,
        Map<String, Field> defaults,
        Map<String, Field> timeouts) {
    /** A wiring with nothing in it. */
    public static final Wiring EMPTY = new Wiring(Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), Map.of());

    private static final List<String> WIRING_KEYS =
            List.of("board", "devices", "apps", "alarms", "aliases", "defaults", "timeouts", "save-every", "pins");
    private static final List<String> PROFILE_KEYS = List.of(
            "description",
            "compatible",
            "also-compatible",
            "also-called",
            "include",
            "devices",
            "aliases",
            "defaults",
            "timeouts",
            "pins",
            "joined",
            "reserved",
            "ignored",
            "advice");
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]{0,63}");

    /** Reads as much of a document as makes sense, and reports the rest. */
    public static Wiring parse(String file, String text, boolean profile, Problems problems) {
        Optional<YamlNode> document = Yaml.parse(file, text, problems);
        if (document.orElse(null) instanceof YamlNode.Blank) {
            // A copy that failed must not pass for an order to remove everything.
            problems.add(new Place(file, 0), "the file is empty; if that is meant, write devices: {}");
        }
        Field root = new Field("the file", new Place(file, 1), document.orElse(new YamlNode.Blank()));
        Map<String, Field> keys = new LinkedHashMap<>(root.fields(problems, "devices:"));
        // Keys that start with x- are free, as a place for anchors.
        keys.keySet().removeIf(key -> key.startsWith("x-"));
        keys = known(keys, profile ? PROFILE_KEYS : WIRING_KEYS, problems);
        return new Wiring(
                keys,
                entries(section(keys, "devices", "inlet: {driver: lm75}", problems), profile, problems),
                entries(section(keys, "apps", "cooling: {app: fan-controller}", problems), profile, problems),
                entries(section(keys, "alarms", "hot: {when: inlet > 60 °C}", problems), profile, problems),
                named(section(keys, "aliases", "led: gpio1.4", problems), problems),
                known(section(keys, "defaults", "i2c: i2c1", problems), List.of("i2c", "spi"), problems),
                known(
                        section(keys, "timeouts", "call: 5 s", problems),
                        List.of("call", "open", "gap", "verify"),
                        problems));
    }

    /** Returns whether a device or an alias can be called so. */
    public static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    /** Returns the fields that have one of the keys, and reports the others. */
    public static Map<String, Field> known(Map<String, Field> fields, Collection<String> keys, Problems problems) {
        Map<String, Field> known = new LinkedHashMap<>();
        for (Map.Entry<String, Field> field : fields.entrySet()) {
            if (keys.contains(field.getKey())) {
                known.put(field.getKey(), field.getValue());
            } else {
                problems.add(
                        field.getValue().place(),
                        "unknown key " + field.getValue().written() + "; " + problems.suggest(field.getKey(), keys));
            }
        }
        return known;
    }

    /** Returns the values of a key of the heading; none if it is absent. */
    public List<String> texts(String key, Problems problems) {
        Field field = heading.get(key);
        List<String> texts = field == null ? null : field.texts(problems);
        return texts == null ? List.of() : texts;
    }

    /** Returns the fields under a key of the heading; none if it is absent. */
    public Map<String, Field> table(String key, Problems problems) {
        Field field = heading.get(key);
        return field == null ? Map.of() : field.fields(problems, "NAME: VALUE");
    }

    /** Lays this over another wiring, key by key. */
    public Wiring over(Wiring base) {
        Map<String, WiringEntry> merged = new LinkedHashMap<>(base.devices);
        for (WiringEntry entry : devices.values()) {
            WiringEntry below = merged.get(entry.name());
            merged.put(entry.name(), below == null ? entry : entry.over(below));
        }
        Map<String, Field> inherited = new LinkedHashMap<>(base.aliases);
        inherited.keySet().removeAll(devices.keySet());
        return new Wiring(
                overlay(base.heading, heading),
                merged,
                apps,
                alarms,
                overlay(inherited, aliases),
                overlay(base.defaults, defaults),
                overlay(base.timeouts, timeouts));
    }

    private static Map<String, Field> overlay(Map<String, Field> base, Map<String, Field> top) {
        Map<String, Field> merged = new LinkedHashMap<>(base);
        top.forEach((key, field) -> merged.merge(key, field, Wiring::overlay));
        return merged;
    }

    private static Field overlay(Field base, Field top) {
        return base.value() instanceof YamlNode.Mapping below && top.value() instanceof YamlNode.Mapping above
                ? new Field(top.written(), top.place(), new YamlNode.Mapping(overlay(below.fields(), above.fields())))
                : top;
    }

    private static Map<String, Field> section(Map<String, Field> keys, String key, String example, Problems problems) {
        Field field = keys.remove(key);
        return field == null ? Map.of() : field.fields(problems, example);
    }

    private static Map<String, Field> named(Map<String, Field> fields, Problems problems) {
        for (Field field : fields.values()) {
            if (!isName(field.written())) {
                problems.add(
                        field.place(),
                        "'" + field.written() + "' cannot be a name; use up to 64 letters, digits, _, - and dots");
            }
        }
        return fields;
    }

    private static Map<String, WiringEntry> entries(Map<String, Field> section, boolean profile, Problems problems) {
        Map<String, WiringEntry> entries = new LinkedHashMap<>();
        for (Map.Entry<String, Field> entry : named(section, problems).entrySet()) {
            Field whole = entry.getValue();
            Map<String, Field> fields = new LinkedHashMap<>();
            for (Field field :
                    whole.fields(problems, "{driver: lm75, address: 0x48}").values()) {
                Field twin = fields.put(Spelling.fold(field.written()).replace('_', '-'), field);
                if (twin != null) {
                    problems.add(field.place(), "duplicate key " + field.written() + " and " + twin.written());
                }
            }
            entries.put(
                    entry.getKey(), new WiringEntry(entry.getKey(), whole.written(), whole.place(), fields, profile));
        }
        return entries;
    }
}
