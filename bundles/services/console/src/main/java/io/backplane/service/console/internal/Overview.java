package io.backplane.service.console.internal;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What {@code backplane --help} prints. */
final class Overview {
    /** The commands that the launcher runs itself. */
    static final Map<String, String> LAUNCHER = Map.of(
            "demo", "Shows a simulated fan rig through a swap, a fault and two upgrades.",
            "dev", "Watches a project's jar, and swaps in each build.",
            "run", "Runs the platform in the foreground, on hardware or simulated.",
            "sbom", "Prints what the unit's release is made of, as CycloneDX or as third-party notices.",
            "stop", "Sets the outputs to their safe values and ends the running platform.");

    private static final List<Map.Entry<String, List<String>>> GROUPS = List.of(
            Map.entry("Getting started", List.of("demo", "run", "check", "discover", "doctor", "drivers")),
            Map.entry(
                    "Operating",
                    List.of(
                            "status",
                            "alarms",
                            "ack",
                            "ports",
                            "read",
                            "write",
                            "release",
                            "why",
                            "watch",
                            "reload",
                            "safe",
                            "stop",
                            "dashboard")),
            Map.entry("Upgrading", List.of("keygen", "trust", "pack", "install", "rollback", "history")),
            Map.entry("Debugging", List.of("logs", "trace", "i2c", "spi", "can", "modbus", "sim", "shell")));

    private Overview() {}

    static void print(Map<String, String> summaries, PrintWriter out) {
        Map<String, String> left = new TreeMap<>(summaries);
        left.putAll(LAUNCHER);
        out.println("Usage: backplane [--home FOLDER] COMMAND [OPTIONS]");
        GROUPS.forEach(group -> printGroup(group.getKey(), group.getValue(), left, out));
        printGroup("More", List.copyOf(left.keySet()), left, out);
        out.println("\n'backplane COMMAND --help' explains one. Exit status: 0 done, 1 failed, 2 wrong usage.");
    }

    private static void printGroup(String title, List<String> names, Map<String, String> left, PrintWriter out) {
        if (names.stream().anyMatch(left::containsKey)) {
            out.println("\n" + title);
            names.stream()
                    .filter(left::containsKey)
                    .forEach(name -> out.printf("  %-10s %s%n", name, left.remove(name)));
        }
    }
}
