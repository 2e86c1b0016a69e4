package io.backplane.setting;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a driver or an application says about itself. It is immutable.
 *
 * @param summary one line that says what it is
 * @param settings its keys, in the order in which to list them
 */
public record Declaration(String summary, List<Setting<?>> settings) {
    public Declaration {
        settings = List.copyOf(settings);
    }

    /** Declares a summary and some settings. */
    public static Declaration of(String summary, Setting<?>... settings) {
        return new Declaration(summary, List.of(settings));
    }

    /** Returns this declaration with more settings. One that has the name of an earlier one takes its place. */
    public Declaration and(Setting<?>... more) {
        Map<String, Setting<?>> all = new LinkedHashMap<>();
        Stream.concat(settings.stream(), Stream.of(more)).forEach(setting -> all.put(setting.name(), setting));
        return new Declaration(summary, List.copyOf(all.values()));
    }

    /**
     * Converts the values of the declared settings, and ignores other keys. An application passes its component
     * properties.
     *
     * @param values each key's text, or a collection of texts
     * @throws SettingException for the first one that is missing or wrong
     */
    public Settings parse(Map<String, ?> values) {
        Map<String, Object> parsed = new LinkedHashMap<>();
        for (Setting<?> setting : settings) {
            Object value = values.get(setting.name());
            if (value == null) {
                value = setting.description().fallback().orElse(null);
            }
            if (value != null) {
                Collection<?> texts = value instanceof Collection<?> many ? many : List.of(value);
                parsed.put(
                        setting.name(),
                        setting.parse(texts.stream().map(String::valueOf).toList()));
            } else if (setting.description().required()) {
                throw new SettingException(
                        setting, "is missing; add it (" + setting.description().help() + ")");
            }
        }
        return new Settings(parsed);
    }
}
