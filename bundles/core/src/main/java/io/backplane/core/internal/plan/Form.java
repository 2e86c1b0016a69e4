package io.backplane.core.internal.plan;

import io.backplane.bus.I2cBus;
import io.backplane.bus.SpiDevice;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.core.internal.wiring.YamlNode;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.WritablePort;
import io.backplane.setting.Declaration;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One entry's keys, read against a declaration. A wrong value is reported and left out, so that checking goes on. */
final class Form {
    static final String LABEL = "label";

    private static final int LONGEST_LABEL = 80;
    private static final List<Class<?>> DRIVEN = List.of(Actuator.class, BinaryOutput.class, WritablePort.class);

    private final WiringEntry entry;
    private final Declaration declaration;
    private final Problems problems;
    private final Map<String, List<String>> texts = new LinkedHashMap<>();
    private final Set<String> wrong = new HashSet<>();
    private @Nullable String obstacle;
    private String label = "";

    Form(WiringEntry entry, Declaration declaration, Problems problems) {
        this.entry = entry;
        this.declaration = declaration;
        this.problems = problems;
    }

    /** Reads the declared keys. {@code ownKeys} are those that the platform reads itself. */
    Form read(String type, List<String> ownKeys, Map<String, Field> defaults, Secrets secrets) {
        Set<String> keys = new LinkedHashSet<>();
        for (Setting<?> setting : declaration.settings()) {
            keys.add(setting.name());
            Field field = entry.fields().get(setting.name());
            if (field == null && setting.description().required()) {
                field = defaultBus(setting.description(), defaults);
            }
            if (field != null) {
                accept(setting, field, secrets);
            } else if (setting.description().required()) {
                reject(
                        setting.name(),
                        setting.name() + " is missing; add it ("
                                + setting.description().help() + ")");
            }
        }
        keys.addAll(ownKeys);
        if (ownKeys.contains(LABEL) && isOurs(LABEL)) {
            readLabel(Objects.requireNonNull(entry.fields().get(LABEL)));
        }
        for (String key : entry.fields().keySet()) {
            if (!keys.contains(key)) {
                reject(
                        key,
                        "unknown setting " + key + " for " + type + "; "
                                + (key.contains(":")
                                        ? "put a space after the colon"
                                        : Synonyms.of(key, keys)
                                                .map(ours -> "did you mean " + ours + "?")
                                                .orElseGet(() -> problems.suggest(key, keys))));
            }
        }
        return this;
    }

    /** Returns whether one of the platform's keys is written. The part may have a setting of that name instead. */
    boolean isOurs(String key) {
        return entry.fields().containsKey(key)
                && declaration.settings().stream()
                        .noneMatch(setting -> setting.name().equals(key));
    }

    private void readLabel(Field field) {
        label = Objects.requireNonNullElse(field.text(problems), "").strip();
        if (label.codePointCount(0, label.length()) > LONGEST_LABEL
                || label.chars().anyMatch(Character::isISOControl)) {
            problems.add(
                    field.place(), entry.name() + ": a label is one line of up to " + LONGEST_LABEL + " characters");
        }
    }

    String label() {
        return label;
    }

    private static @Nullable Field defaultBus(Setting.Description setting, Map<String, Field> defaults) {
        if (setting.ports().contains(I2cBus.class) && defaults.containsKey("i2c")) {
            return defaults.get("i2c");
        }
        return setting.ports().contains(SpiDevice.class) ? defaults.get("spi") : null;
    }

    private void accept(Setting<?> setting, Field field, Secrets secrets) {
        List<String> values;
        if (setting.description().type().equals("secret") && field.value() instanceof YamlNode.Mapping where) {
            try {
                values = secrets.resolve(field, where, problems);
            } catch (IOException e) {
                obstacle = setting.name() + ": " + e.getMessage();
                problems.warn(field.place(), entry.name() + " cannot start here: " + obstacle);
                values = List.of("?");
            }
        } else if (setting.description().type().equals("pairs")) {
            values = field.pairs(problems);
        } else if (isTable(setting)) {
            values = new Rows(entry, setting, problems).read(field);
        } else {
            values = field.texts(problems);
        }
        if (values == null) {
            wrong.add(setting.name());
            return;
        }
        try {
            setting.parse(values);
            texts.put(setting.name(), values);
        } catch (SettingException e) {
            reject(e);
        }
    }

    private static boolean isTable(Setting<?> setting) {
        return !setting.description().columns().isEmpty();
    }

    /** Runs a check of the settings as a whole, and returns whether they passed. */
    boolean passes(Runnable check) {
        try {
            check.run();
            return true;
        } catch (SettingException e) {
            if (!isWrong(e.setting())) {
                reject(e);
                for (Throwable other : e.getSuppressed()) {
                    if (other instanceof SettingException more) {
                        reject(more);
                    }
                }
            }
            return false;
        }
    }

    void reject(SettingException e) {
        reject(e.setting(), e.row(), e.getMessage());
    }

    void reject(String key, String message) {
        reject(key, "", message);
    }

    void reject(String key, String row, String message) {
        wrong.add(key);
        problems.add(entry.placeOf(key, row), entry.name() + ": " + message);
    }

    /** Returns the values, unless a required one other than a port is missing or wrong. */
    Optional<Settings> settings() {
        Map<String, List<String>> values = new HashMap<>(texts);
        for (Setting<?> setting : declaration.settings()) {
            if (setting.description().required() && !values.containsKey(setting.name())) {
                if (setting.description().ports().isEmpty() || isTable(setting)) {
                    return Optional.empty();
                }
                values.put(setting.name(), List.of("?"));
            }
        }
        return Optional.of(declaration.parse(values));
    }

    /** Returns the values as plain text, with the given canonical names for the port settings. */
    Choices choices(Map<String, List<String>> links) {
        Map<String, List<String>> all = new LinkedHashMap<>(texts);
        Map<String, String> meaning = new HashMap<>();
        Set<String> controls = new HashSet<>();
        for (Setting<?> setting : declaration.settings()) {
            List<String> ports = links.getOrDefault(setting.name(), List.of());
            if (!ports.isEmpty()) {
                if (!isTable(setting)) {
                    all.put(setting.name(), ports);
                }
                if (DRIVEN.containsAll(setting.description().ports())) {
                    controls.addAll(ports);
                }
            }
            List<String> values = all.get(setting.name());
            Optional<String> fallback = setting.description().fallback();
            if (values != null || fallback.isPresent()) {
                meaning.put(
                        setting.name(),
                        String.valueOf(setting.parse(values != null ? values : List.of(fallback.get()))));
            }
        }
        return new Choices(all, meaning, links, controls);
    }

    /** Returns the names that were written for a port setting, or its default. */
    List<String> portNames(Setting<?> setting) {
        List<String> given = texts.getOrDefault(
                setting.name(), setting.description().fallback().map(List::of).orElse(List.of()));
        return isTable(setting) ? Rows.names(given) : given;
    }

    boolean isWrong(String key) {
        return wrong.contains(key);
    }

    /** Returns whether every key was understood, so that a complaint about the whole is not just an echo. */
    boolean isWhole() {
        return wrong.isEmpty();
    }

    Optional<String> obstacle() {
        return Optional.ofNullable(obstacle);
    }

    WiringEntry entry() {
        return entry;
    }

    Declaration declaration() {
        return declaration;
    }
}
