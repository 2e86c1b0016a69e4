package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Adds to the reference what no declaration says: each driver's purpose, and the outside evidence in its tests. */
final class Catalogue {
    private static final String PLACE = "<!-- purposes -->\n";
    private static final String NO_CHIP = "-";
    private static final Set<String> KINDS = Set.of("capture", "dump", "kernel", "datasheet", "peer", NO_CHIP);
    /** A row of the table of drivers: all but its last cell, the link and the name in that, and the last cell. */
    private static final Pattern ROW =
            Pattern.compile("^(\\| (\\[`([^`]+)`]\\S+) .* \\| )(emulator|) \\|$", Pattern.MULTILINE);

    private final Map<String, List<String>> driversByPurpose = new LinkedHashMap<>();
    private final Map<String, List<String>> evidence = new HashMap<>();

    Catalogue(String text) {
        text.lines().filter(line -> !line.isBlank() && !line.startsWith("#")).forEach(this::add);
    }

    private void add(String line) {
        String[] cells = line.split("\\|", -1);
        assertThat(cells).as("DRIVER... | PURPOSE | EVIDENCE in '%s'", line).hasSize(3);
        assertThat(cells[1]).as("the purpose in '%s'", line).isNotBlank();
        assertThat(KINDS).as("the kinds of evidence, for '%s'", line).containsAll(words(cells[2]));
        for (String driver : words(cells[0])) {
            assertThat(evidence.put(driver, words(cells[2])))
                    .as("an earlier line for %s", driver)
                    .isNull();
            driversByPurpose
                    .computeIfAbsent(cells[1].strip(), purpose -> new ArrayList<>())
                    .add(driver);
        }
    }

    private static List<String> words(String cell) {
        return cell.isBlank() ? List.of() : List.of(cell.strip().split(" +", -1));
    }

    /** Returns the page with the table by purpose in its place, and with the evidence in each driver's row. */
    String complete(String page) {
        Map<String, String> links = new LinkedHashMap<>();
        String checked = ROW.matcher(page).replaceAll(row -> {
            links.put(row.group(3), row.group(2));
            List<String> words = new ArrayList<>(evidence.getOrDefault(row.group(3), List.of()));
            boolean isChip = !words.remove(NO_CHIP);
            if (!row.group(4).isEmpty()) {
                words.add(0, row.group(4));
            } else if (words.isEmpty()) {
                words.add(isChip ? "none found" : "no chip");
            }
            return Matcher.quoteReplacement(row.group(1) + String.join(", ", words) + " |");
        });
        assertThat(links.keySet().stream().filter(driver -> !evidence.containsKey(driver)))
                .as("drivers with no purpose; add a line 'DRIVER | PURPOSE | EVIDENCE' to catalogue.txt")
                .isEmpty();
        assertThat(evidence.keySet().stream().filter(driver -> !links.containsKey(driver)))
                .as("names in catalogue.txt that are no drivers")
                .isEmpty();
        StringBuilder table = new StringBuilder("| For | Drivers |\n|---|---|\n");
        driversByPurpose.forEach((purpose, drivers) -> table.append("| " + purpose + " | "
                + String.join(", ", drivers.stream().map(links::get).toList()) + " |\n"));
        assertThat(checked).contains(PLACE);
        return checked.replace(PLACE, table);
    }
}
