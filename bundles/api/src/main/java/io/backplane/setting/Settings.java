package io.backplane.setting;

import java.util.Map;
import java.util.Optional;

/** The checked values of a device's or an application's settings, defaults included. Immutable. */
public final class Settings {
    private final Map<String, Object> values;

    Settings(Map<String, Object> values) {
        this.values = values;
    }

    Map<String, Object> values() {
        return values;
    }

    /**
     * Returns the value of the declared setting that has the name and type of {@code setting}.
     *
     * @throws SettingException if it has none
     */
    public <T> T get(Setting<T> setting) {
        return find(setting)
                .orElseThrow(() -> new SettingException(
                        setting, "is missing; add it (" + setting.description().help() + ")"));
    }

    /** Returns the value of a setting, or nothing if it is optional and was left out, or was not declared. */
    @SuppressWarnings("unchecked") // The value came from the parser of a setting with this name.
    public <T> Optional<T> find(Setting<T> setting) {
        return Optional.ofNullable((T) values.get(setting.name()));
    }
}
