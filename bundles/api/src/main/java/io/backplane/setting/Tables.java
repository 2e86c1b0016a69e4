package io.backplane.setting;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Describes and reads a {@link Setting#table}. */
final class Tables {
    private static final Set<String> NO_COLUMNS = Set.of("port", "secret");

    private Tables() {}

    static Setting.Description describe(String name, Setting.Description key, List<Setting<?>> columns, String help) {
        List<Setting.Description> about =
                columns.stream().map(Setting::description).toList();
        if (about.isEmpty() || about.stream().anyMatch(one -> one.list() || NO_COLUMNS.contains(one.type()))) {
            throw new IllegalArgumentException(
                    name + ": a table has columns, each of one value that is no port or secret");
        }
        return new Setting.Description(
                name,
                help,
                "table",
                key.ports().isEmpty() ? "a name" : key.accepts(),
                List.of(),
                key.ports(),
                key.unit(),
                true,
                true,
                Optional.empty(),
                key.kind(),
                about);
    }

    static List<Row> parse(Declaration columns, List<String> cells) {
        if (cells.size() % 3 != 0) {
            throw new IllegalArgumentException("takes rows, each with keys and values");
        }
        Map<String, Map<String, String>> texts = new LinkedHashMap<>();
        for (int i = 0; i < cells.size(); i += 3) {
            Map<String, String> row = texts.computeIfAbsent(cells.get(i), name -> new LinkedHashMap<>());
            if (row.put(cells.get(i + 1), cells.get(i + 2)) != null) {
                throw new IllegalArgumentException(cells.get(i) + ": " + cells.get(i + 1) + " is given twice");
            }
        }
        List<Row> rows = new ArrayList<>();
        texts.forEach((name, row) -> {
            try {
                rows.add(new Row(name, columns.parse(row)));
            } catch (SettingException e) {
                throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
            }
        });
        return List.copyOf(rows);
    }
}
