package io.backplane.service.console.internal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Text in columns. A column that has nothing under its heading is left out. */
final class Table {
    private final List<List<String>> rows = new ArrayList<>();
    private final int headings;

    Table(String... heading) {
        headings = heading.length == 0 ? 0 : 1;
        if (headings > 0) {
            rows.add(List.of(heading));
        }
    }

    Table add(String... cells) {
        // Causes quote chips and servers, whose bytes must not steer the terminal.
        rows.add(Stream.of(cells).map(cell -> cell.replaceAll("\\p{Cc}+", " ")).toList());
        return this;
    }

    boolean isEmpty() {
        return rows.size() == headings;
    }

    void print(PrintWriter out) {
        if (isEmpty()) {
            return;
        }
        int[] widths = IntStream.range(0, rows.get(0).size()).map(this::width).toArray();
        StringJoiner text = new StringJoiner("\n");
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                if (widths[column] > 0) {
                    line.append(row.get(column))
                            .append(" "
                                    .repeat(widths[column] + 2 - row.get(column).length()));
                }
            }
            text.add(line.toString().stripTrailing());
        }
        out.println(text);
    }

    private int width(int column) {
        boolean used =
                rows.stream().skip(headings).anyMatch(row -> !row.get(column).isEmpty());
        return used
                ? rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0)
                : 0;
    }
}
