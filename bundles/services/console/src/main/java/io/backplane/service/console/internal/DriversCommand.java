package io.backplane.service.console.internal;

import io.backplane.service.common.Json;
import io.backplane.setting.Declaration;
import io.backplane.setting.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(description = "Lists the drivers and applications, or the settings of one.")
final class DriversCommand extends Builtin {
    @Parameters(paramLabel = "NAME", arity = "0..1", description = "A driver or an application.")
    @Nullable
    String name;

    @Mixin
    Format format = new Format();

    private record Known(String name, String kind, Declaration declaration) {}

    DriversCommand(CommandContext session) {
        super(session);
    }

    @Override
    public Integer call() {
        List<Known> known = new ArrayList<>();
        new TreeMap<>(platform.drivers()).forEach((key, declared) -> known.add(new Known(key, "driver", declared)));
        new TreeMap<>(platform.applications())
                .forEach((key, declared) -> known.add(new Known(key, "application", declared)));
        List<Known> chosen = known.stream()
                .filter(one -> name == null || one.name().equalsIgnoreCase(name))
                .toList();
        if (name != null && chosen.isEmpty()) {
            String word = name.toLowerCase(Locale.ROOT);
            List<String> mentioning = known.stream()
                    .filter(one ->
                            one.declaration().summary().toLowerCase(Locale.ROOT).contains(word))
                    .map(Known::name)
                    .toList();
            throw new IllegalArgumentException("There is no driver or application '" + name + "'."
                    + (mentioning.isEmpty() || word.length() < 3
                            ? Words.suggestion(
                                    name, known.stream().map(Known::name).toList())
                            : " These mention it: " + String.join(", ", mentioning) + ".")
                    + "\n'backplane drivers' lists them.");
        } else if (format.json) {
            session.terminal()
                    .printJson(chosen.stream().map(DriversCommand::json).toList());
        } else if (name != null) {
            chosen.forEach(this::printSettings);
        } else {
            printSummaries("driver", known);
            printSummaries("application", known);
            session.out().println("'backplane drivers NAME' shows the settings of one.");
        }
        return 0;
    }

    private void printSummaries(String kind, List<Known> known) {
        Table table = new Table(kind.toUpperCase(Locale.ROOT), "WHAT IT IS");
        known.stream()
                .filter(one -> one.kind().equals(kind))
                .forEach(one -> table.add(one.name(), one.declaration().summary()));
        table.print(session.out());
        session.out().println();
    }

    private void printSettings(Known one) {
        session.out().println(one.name() + ": " + one.declaration().summary() + "\n");
        Table table = new Table("SETTING", "ACCEPTS", "DEFAULT", "MEANING");
        for (Setting<?> setting : one.declaration().settings()) {
            Setting.Description about = setting.description();
            add(table, "", about);
            about.columns().forEach(column -> add(table, about.name() + ".*.", column));
        }
        table.print(session.out());
    }

    private static void add(Table table, String prefix, Setting.Description about) {
        table.add(
                prefix + about.name(),
                about.columns().isEmpty()
                        ? about.accepts() + (about.list() ? ", or a list" : "")
                        : "rows, each under " + about.accepts(),
                about.fallback().orElse(about.required() ? "(required)" : ""),
                about.help());
    }

    private static Map<String, Object> json(Setting.Description about) {
        return Json.object(
                "name",
                about.name(),
                "type",
                about.type(),
                "accepts",
                about.accepts(),
                "choices",
                about.choices(),
                "list",
                about.list(),
                "required",
                about.required(),
                "default",
                about.fallback(),
                "help",
                about.help(),
                "columns",
                about.columns().stream().map(DriversCommand::json).toList());
    }

    private static Map<String, Object> json(Known one) {
        List<Map<String, Object>> settings = one.declaration().settings().stream()
                .map(Setting::description)
                .map(DriversCommand::json)
                .toList();
        return Json.object(
                "name",
                one.name(),
                "kind",
                one.kind(),
                "summary",
                one.declaration().summary(),
                "settings",
                settings);
    }
}
