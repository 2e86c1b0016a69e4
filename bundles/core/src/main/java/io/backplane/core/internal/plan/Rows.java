package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Setting#table}, and reports each wrong row at its own line. */
record Rows(WiringEntry entry, Setting<?> table, Problems problems) {
    /** Returns the names of the rows in the texts of a table. */
    static List<String> names(List<String> cells) {
        return IntStream.range(0, cells.size() / 3)
                .mapToObj(cell -> cells.get(3 * cell))
                .distinct()
                .toList();
    }

    /** Returns the texts as the setting parses them, or null if something is wrong. */
    @Nullable
    List<String> read(Field field) {
        List<String> columns = table.description().columns().stream()
                .map(Setting.Description::name)
                .toList();
        String example = "{" + columns.get(0) + ": ...}";
        Map<String, Field> rows = field.fields(problems, "NAME: " + example);
        List<String> cells = new ArrayList<>();
        boolean whole = true;
        for (Map.Entry<String, Field> row : rows.entrySet()) {
            whole &= read(row.getKey(), row.getValue(), columns, example, cells);
        }
        if (rows.isEmpty() && field.isEmpty()) {
            problems.add(field.place(), entry.name() + ": " + table.name() + " is empty; add NAME: " + example);
        }
        return whole && !rows.isEmpty() ? cells : null;
    }

    private boolean read(String name, Field row, List<String> columns, String example, List<String> cells) {
        String about = entry.name() + ": " + table.name() + ": " + name;
        if (row.isEmpty()) {
            problems.add(row.place(), about + " is empty; add " + example);
        }
        List<String> own = new ArrayList<>();
        Map<String, Field> given = row.fields(problems, example);
        given.forEach((key, cell) -> {
            String column = key.replace('_', '-');
            if (!columns.contains(column)) {
                problems.add(cell.place(), about + ": unknown key " + key + "; " + problems.suggest(key, columns));
                return;
            }
            String text = cell.text(problems);
            if (text != null) {
                own.addAll(List.of(name, column, text));
            }
        });
        try {
            table.parse(own);
        } catch (SettingException e) {
            problems.add(row.place(), entry.name() + ": " + e.getMessage());
            return false;
        }
        cells.addAll(own);
        return !given.isEmpty() && own.size() == 3 * given.size();
    }
}
