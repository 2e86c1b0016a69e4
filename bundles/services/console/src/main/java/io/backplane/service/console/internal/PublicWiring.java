package io.backplane.service.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.platform.Platform;
import io.backplane.setting.Declaration;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * Writes a wiring again with only the values that are known to be no secret: those of settings that their driver or
 * application declares as something else. Comments and the values of misspelt keys are left out too.
 */
final class PublicWiring {
    private static final int MAX_BYTES = 1 << 20;
    private static final Set<String> PLAIN_SECTIONS =
            Set.of("board", "aliases", "defaults", "pins", "timeouts", "save-every");
    private static final Set<String> ALARM_KEYS =
            Set.of("when", "until", "for", "latch", "priority", "unreadable", "set");

    private final Map<String, Declaration> drivers;
    private final Map<String, Declaration> applications;
    private final Redaction secrets;

    PublicWiring(Platform platform, Redaction secrets) {
        this(platform.drivers(), platform.applications(), secrets);
    }

    PublicWiring(Map<String, Declaration> drivers, Map<String, Declaration> applications, Redaction secrets) {
        this.drivers = drivers;
        this.applications = applications;
        this.secrets = secrets;
    }

    String render(Path file) {
        try (InputStream content = Files.newInputStream(file)) {
            byte[] bytes = content.readNBytes(MAX_BYTES);
            Compose yaml = new Compose(LoadSettings.builder().build());
            boolean utf16 = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
            String text = new String(bytes, utf16 ? StandardCharsets.UTF_16 : UTF_8).replace("\uFEFF", "");
            StringJoiner lines = new StringJoiner("\n");
            yaml.composeString(text).map(PublicWiring::entries).orElse(Map.of()).forEach((key, section) -> {
                if (key.equals("devices") || key.equals("apps")) {
                    lines.add(key + ":");
                    entries(section)
                            .forEach((name, part) ->
                                    lines.add("  " + name + ": " + part(key.equals("apps"), part, file)));
                } else if (key.equals("alarms")) {
                    lines.add(key + ":");
                    entries(section).forEach((name, alarm) -> lines.add("  " + name + ": " + alarm(alarm)));
                } else {
                    lines.add(key + ": " + (PLAIN_SECTIONS.contains(key) ? plain(section, 1) : Redaction.HIDDEN));
                }
            });
            return lines.toString();
        } catch (IOException | YamlEngineException | InvalidPathException | StackOverflowError e) {
            // The parser's message would quote the file.
            return "It is left out, since it cannot be read as YAML and so its secrets cannot be found.";
        }
    }

    private String part(boolean application, Node part, Path file) {
        String typeKey = application ? "app" : "driver";
        Map<String, Node> settings = entries(part);
        String type = settings.get(typeKey) instanceof ScalarNode name
                ? name.getValue().toLowerCase(Locale.ROOT)
                : "";
        Map<String, String> types =
                new HashMap<>(Map.of(typeKey, "text", "simulate", "text", "advice", "text", "combine", "text"));
        // An entry that overrides a board's bus names no driver, so a key counts as open if every declaration agrees.
        (application ? applications : drivers).forEach((name, declared) -> {
            if (name.equals(type) || (type.isEmpty() && !application)) {
                declared.settings()
                        .forEach(setting -> types.merge(
                                setting.name(), setting.description().type(), (a, b) -> a.equals("secret") ? a : b));
            }
        });
        StringJoiner shown = new StringJoiner(", ", "{", "}");
        settings.forEach((key, value) -> {
            String kind = types.get(key.replace('_', '-'));
            if ("secret".equals(kind) || (kind == null && key.matches(".*(pass|secret|token|key).*"))) {
                learn(value, file);
            }
            shown.add(key + ": "
                    + (kind == null || kind.equals("secret")
                            ? Redaction.HIDDEN
                            : plain(value, kind.equals("pairs") || kind.equals("table") ? 2 : 1)));
        });
        return shown.toString();
    }

    private static String alarm(Node alarm) {
        StringJoiner shown = new StringJoiner(", ", "{", "}");
        entries(alarm)
                .forEach((key, value) ->
                        shown.add(key + ": " + (ALARM_KEYS.contains(key) ? plain(value, 1) : Redaction.HIDDEN)));
        return shown.toString();
    }

    private void learn(Node secret, Path wiring) {
        if (secret instanceof ScalarNode text) {
            secrets.learn(text.getValue());
        }
        Map<String, Node> source = entries(secret);
        if (source.get("env") instanceof ScalarNode name) {
            secrets.learn(System.getenv(name.getValue()));
        }
        if (source.get("file") instanceof ScalarNode path) {
            secrets.learnFile(wiring.resolveSibling(path.getValue()));
        }
    }

    private static String plain(Node node, int depth) {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        } else if (depth == 0) {
            return "...";
        } else if (node instanceof SequenceNode list) {
            return list.getValue().stream()
                    .map(item -> plain(item, depth - 1))
                    .collect(Collectors.joining(", ", "[", "]"));
        }
        return entries(node).entrySet().stream()
                .map(entry -> entry.getKey() + ": " + plain(entry.getValue(), depth - 1))
                .collect(Collectors.joining(", ", "{", "}"));
    }

    private static Map<String, Node> entries(Node node) {
        Map<String, Node> entries = new LinkedHashMap<>();
        if (node instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                entries.put(plain(entry.getKeyNode(), 0).toLowerCase(Locale.ROOT), entry.getValueNode());
            }
        }
        return entries;
    }
}
