package io.backplane.itests.drivers;

import io.backplane.itests.drivers.Declared.Setting;
import jakarta.json.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the tables of docs/drivers.md from a running unit that has a device named after each driver. */
final class ReferencePage {
    private static final Pattern BLOCK = Pattern.compile("io\\.backplane\\.(block\\.|driver\\.scaling)");

    private final List<Declared> all;
    private final Map<String, String> bundles;
    private final List<JsonObject> ports;
    private final Predicate<String> emulated;
    private final List<Setting> sharedByI2cChips;
    private final StringBuilder page = new StringBuilder();

    ReferencePage(List<Declared> all, Map<String, String> bundles, List<JsonObject> ports, Predicate<String> emulated) {
        this.all = all;
        this.bundles = bundles;
        this.ports = ports;
        this.emulated = emulated;
        this.sharedByI2cChips = all.stream()
                .filter(one -> one.name().equals("lm75"))
                .flatMap(one -> one.keys().stream())
                .filter(key -> !key.name().equals("address"))
                .toList();
    }

    String render() {
        heading("## Drivers", "Driver", "What it is", "Ports by default", "Checked against");
        for (List<Declared> family : families(this::isHardware)) {
            for (Declared one : family) {
                String checked = emulated.test(one.name()) ? "emulator" : "";
                boolean listed =
                        one.keys().stream().anyMatch(key -> !key.columns().isEmpty());
                row(
                        link(one, family),
                        one.summary(),
                        listed ? "as the wiring lists them" : portsOf(one.name()),
                        checked);
            }
        }
        heading(
                "## Blocks\n\nThese only calculate; [Blocks and loops](blocks.md) says how.",
                "Driver",
                "What it is",
                "Ports");
        for (List<Declared> family : families(this::isBlock)) {
            family.forEach(one -> row(link(one, family), one.summary(), portsOfBlock(one)));
        }
        settings("## Settings of every I2C chip");
        sharedByI2cChips.forEach(key -> setting("", Map.of("", key)));
        page.append(
                "\n## Settings of each driver\n\nA device also takes `driver`, `label`, `simulate`, `advice` and `combine`; see [Wiring](wiring.md).\n");
        families(this::isHardware).forEach(this::section);
        page.append("\n## Settings of each block\n");
        families(this::isBlock).forEach(this::section);
        page.append("\n## Settings of each application\n");
        families(one -> !one.isDriver()).forEach(this::section);
        return page.toString();
    }

    private boolean isBlock(Declared one) {
        return one.isDriver()
                && BLOCK.matcher(bundles.getOrDefault(one.name(), "")).lookingAt();
    }

    private boolean isHardware(Declared one) {
        return one.isDriver() && !isBlock(one);
    }

    private static String link(Declared one, List<Declared> family) {
        return "[`" + one.name() + "`](#" + title(family).replace(", ", "-") + ")";
    }

    /** A block that takes a sensor in any unit has no unit of its own. */
    private String portsOfBlock(Declared block) {
        return block.keys().stream().anyMatch(key -> key.accepts().equals("Sensor"))
                ? "one sensor, whose unit follows the input's"
                : portsOf(block.name());
    }

    /** A family is the names of one bundle that have the same keys. */
    private Collection<List<Declared>> families(Predicate<Declared> wanted) {
        return all.stream()
                .filter(wanted)
                .sorted(Comparator.comparing(one -> Pattern.compile("[0-9]+")
                        .matcher(one.name())
                        .replaceAll(number -> String.format("%6s", number.group()))))
                .collect(Collectors.groupingBy(
                        one -> bundles.getOrDefault(one.name(), one.name())
                                + one.keys().stream().map(Setting::name).toList(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }

    private void section(List<Declared> family) {
        Declared first = family.get(0);
        boolean i2c = first.keys().stream().anyMatch(key -> key.name().equals("address-bits"));
        String lead = !first.isDriver()
                ? "\n\n" + first.summary() + "."
                : i2c ? "\n\nBeside those of [every I2C chip](#settings-of-every-i2c-chip):" : "";
        settings("### " + title(family) + lead);
        for (int i = 0; i < first.keys().size(); i++) {
            Map<String, Setting> byDriver = new LinkedHashMap<>();
            for (Declared one : family) {
                byDriver.put(one.name(), one.keys().get(i));
            }
            if (!i2c || !sharedByI2cChips.containsAll(byDriver.values())) {
                setting("", byDriver);
            }
            Setting key = first.keys().get(i);
            key.columns().forEach(column -> setting(key.name() + ".NAME.", Map.of("", column)));
        }
    }

    private void setting(String prefix, Map<String, Setting> byDriver) {
        row(
                cell(byDriver, key -> "`" + prefix + key.name() + "`"),
                cell(byDriver, ReferencePage::accepts),
                cell(
                        byDriver,
                        key -> key.mustBeWritten()
                                ? "required"
                                : key.fallback().isEmpty() ? "" : "`" + key.fallback() + "`"),
                cell(byDriver, Setting::help));
    }

    private static String accepts(Setting key) {
        if (!key.columns().isEmpty()) {
            return "rows, each under " + key.accepts();
        }
        return key.isPairs() ? "a list of " + key.accepts() : key.accepts() + (key.list() ? ", or a list" : "");
    }

    /** Names the drivers only where they differ. */
    private static String cell(Map<String, Setting> byDriver, Function<Setting, String> text) {
        Map<String, List<String>> variants = new LinkedHashMap<>();
        byDriver.forEach((driver, key) -> variants.computeIfAbsent(text.apply(key), t -> new ArrayList<>())
                .add(driver));
        return variants.entrySet().stream()
                .map(v -> variants.size() == 1 ? v.getKey() : v.getKey() + " (" + String.join(", ", v.getValue()) + ")")
                .collect(Collectors.joining("; "));
    }

    private String portsOf(String device) {
        Map<String, List<String>> byType = new LinkedHashMap<>();
        for (JsonObject port : ports) {
            if (port.getString("device").equals(device)) {
                String type = port.getString("type");
                byType.computeIfAbsent(type.equals("sensor") ? port.getString("unit") : type, t -> new ArrayList<>())
                        .add(port.getString("name").substring(device.length()).replaceFirst("^\\.", ""));
            }
        }
        return byType.entrySet().stream()
                .map(e -> describe(e.getValue(), e.getKey()))
                .collect(Collectors.joining(", "));
    }

    private static String describe(List<String> names, String type) {
        if (names.get(0).isEmpty()) {
            return "one " + type;
        }
        boolean numbered = names.size() > 2 && names.get(0).endsWith("0");
        String list = numbered ? names.get(0) + "` to `" + names.get(names.size() - 1) : String.join("`, `", names);
        return "`" + list + (type.isEmpty() ? "`" : "` (" + type + ")");
    }

    private static String title(List<Declared> family) {
        return family.stream().map(Declared::name).collect(Collectors.joining(", "));
    }

    private void settings(String title) {
        heading(title, "Setting", "Accepts", "Default", "Meaning");
    }

    private void heading(String title, String... columns) {
        page.append('\n').append(title).append("\n\n");
        row(columns);
        page.append("|---".repeat(columns.length)).append("|\n");
    }

    private void row(String... cells) {
        Stream.of(cells)
                .forEach(cell -> page.append("| ")
                        .append(cell.replaceAll("[|*<]", "\\\\$0"))
                        .append(' '));
        page.append("|\n");
    }
}
