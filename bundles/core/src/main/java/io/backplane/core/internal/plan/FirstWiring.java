package io.backplane.core.internal.plan;

import io.backplane.core.internal.plan.Inventory.Item;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes an inventory down as a wiring. What the kernel says may hold any character, and stays text. */
public final class FirstWiring {
    private static final Pattern PLAIN = Pattern.compile("(?!(?i:null)$)[\\w/][\\w/.-]*");

    private FirstWiring() {}

    /**
     * Returns the wiring.
     *
     * @param heading what to say first
     * @param usual the drivers whose chips usually have an I2C address
     */
    public static String of(Inventory inventory, List<String> heading, IntFunction<List<String>> usual) {
        StringBuilder text = new StringBuilder();
        heading.forEach(line -> text.append(comment("", line)));
        inventory.failures().forEach(failure -> text.append(comment("", "Left out: " + failure)));
        return text + "board: none\n" + sections(inventory, usual);
    }

    /** Returns the part that a profile can have too. */
    static String sections(Inventory inventory, IntFunction<List<String>> usual) {
        StringBuilder text = new StringBuilder("devices:\n");
        for (Item item : inventory.items()) {
            List<String> cautions = item.found().cautions();
            Stream.concat(item.found().notes().stream(), cautions.stream())
                    .forEach(remark -> text.append(comment("  ", item.name() + ": " + remark)));
            text.append(cautions.isEmpty() ? "  " : "  # ").append(entry(item)).append('\n');
            for (int address : item.found().addresses()) {
                List<String> drivers = usual.apply(address);
                text.append(String.format(
                        "  # %s-%02x: {driver: NAME, bus: %s, address: 0x%02X}%s\n",
                        item.name(),
                        address,
                        item.name(),
                        address,
                        drivers.isEmpty() ? "" : "  # usual for " + String.join(", ", drivers)));
            }
        }
        Map<String, String> aliases =
                inventory.aliases(item -> item.found().cautions().isEmpty());
        text.append(aliases.isEmpty() ? "" : "aliases:\n");
        aliases.forEach((alias, port) -> text.append("  " + scalar(alias) + ": " + scalar(port) + "\n"));
        return text.toString();
    }

    private static String entry(Item item) {
        return scalar(item.name()) + ": {driver: " + scalar(item.driver())
                + item.found().settings().entrySet().stream()
                        .map(setting -> ", " + scalar(setting.getKey()) + ": " + value(setting.getValue()))
                        .collect(Collectors.joining())
                + "}";
    }

    private static String value(List<String> texts) {
        return texts.size() == 1
                ? scalar(texts.get(0))
                : texts.stream().map(FirstWiring::scalar).collect(Collectors.joining(", ", "[", "]"));
    }

    private static String scalar(String text) {
        return PLAIN.matcher(text).matches() ? text : "'" + printable(text).replace("'", "''") + "'";
    }

    private static String comment(String indentation, String text) {
        return indentation + "# " + printable(text) + "\n";
    }

    private static String printable(String text) {
        return text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    }
}
