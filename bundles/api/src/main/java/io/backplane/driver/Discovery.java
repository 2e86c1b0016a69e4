package io.backplane.driver;

import io.backplane.setting.Setting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A device that a backend has found in the running system, as an entry of a wiring. It is immutable. Start with
 * {@link #of}, since it may gain components.
 *
 * @param name what to call it; the platform replaces what cannot stand in a name, and numbers one that is taken
 * @param settings the values of the driver's settings by key, as they are written in a wiring
 * @param aliases what the system calls its ports, by the port's name in {@link Layout}; a name that is given to more than
 *     one port, or that cannot stand in a wiring, is left out
 * @param notes remarks for the reader, a line each
 * @param cautions what happens merely because a wiring declares it; with any, the entry is printed as a comment
 * @param addresses the I2C addresses that answered a probe
 */
public record Discovery(
        String name,
        Map<String, List<String>> settings,
        Map<String, String> aliases,
        List<String> notes,
        List<String> cautions,
        List<Integer> addresses) {
    public Discovery {
        Map<String, List<String>> values = new LinkedHashMap<>();
        settings.forEach((key, texts) -> values.put(key, List.copyOf(texts)));
        settings = Collections.unmodifiableMap(values);
        aliases = Collections.unmodifiableMap(new LinkedHashMap<>(aliases));
        notes = List.copyOf(notes);
        cautions = List.copyOf(cautions);
        addresses = List.copyOf(addresses);
    }

    /** Returns a device of which only the name is known yet. */
    public static Discovery of(String name) {
        return new Discovery(name, Map.of(), Map.of(), List.of(), List.of(), List.of());
    }

    /** Returns this with a setting's value. */
    public Discovery with(Setting<?> setting, String text) {
        return with(setting, List.of(text));
    }

    /** Returns this with the values of a setting that takes a list. With none, the setting is left out. */
    public Discovery with(Setting<?> setting, List<String> texts) {
        Map<String, List<String>> all = new LinkedHashMap<>(settings);
        all.put(setting.name(), texts);
        all.values().removeIf(List::isEmpty);
        return new Discovery(name, all, aliases, notes, cautions, addresses);
    }

    /** Returns this with another name for one of its ports. */
    public Discovery alias(String port, String alias) {
        Map<String, String> all = new LinkedHashMap<>(aliases);
        all.put(port, alias);
        return new Discovery(name, settings, all, notes, cautions, addresses);
    }

    /** Returns this with one more remark. */
    public Discovery note(String text) {
        return new Discovery(name, settings, aliases, and(notes, text), cautions, addresses);
    }

    /** Returns this with a reason why a first wiring should not declare it unasked. */
    public Discovery caution(String text) {
        return new Discovery(name, settings, aliases, notes, and(cautions, text), addresses);
    }

    /** Returns this I2C bus with an address at which a chip answered. */
    public Discovery answering(int address) {
        return new Discovery(name, settings, aliases, notes, cautions, and(addresses, address));
    }

    private static <T> List<T> and(List<T> list, T more) {
        List<T> all = new ArrayList<>(list);
        all.add(more);
        return all;
    }
}
