package io.backplane.bus.linux.watchdog.internal;

import io.backplane.driver.Finding;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Node;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds out who else feeds a watchdog, without opening it. */
record Feeder(Host host, Node node) {
    /** Where systemd looks for its settings, from the weakest place to the strongest (systemd-system.conf(5)). */
    private static final List<String> PLACES = List.of("/usr/lib", "/usr/local/lib", "/run", "/etc");

    /** Returns what stands in the way of opening it, if anything is known to. */
    Optional<Finding> examine() {
        Optional<String> state = attribute("state");
        if (isOurs() || state.equals(Optional.of("inactive"))) {
            return Optional.empty();
        }
        return systemd()
                .map(message -> new Finding(Finding.Level.ERROR, message, true))
                .or(() -> state.map(active -> new Finding(
                        Finding.Level.WARNING,
                        node + " is running already; if another program feeds it, Backplane cannot open it")));
    }

    Optional<String> attribute(String name) {
        return Attribute.find(
                node.folder().resolveSibling(WatchdogNode.timer(node)).resolve(name));
    }

    /** Says so, if systemd runs and is set to feed this watchdog. */
    Optional<String> systemd() {
        if (!Files.isDirectory(host.path("/run/systemd/system"))) {
            return Optional.empty();
        }
        Optional<String> reason = Optional.empty();
        String device = "";
        for (Path file : settings()) {
            for (String line : lines(file)) {
                String[] sides = line.strip().split("\\s*=\\s*", 2);
                if (sides.length == 2 && sides[0].equals("RuntimeWatchdogSec")) {
                    reason = Optional.of(line.strip() + " in " + file)
                            .filter(on -> !sides[1].matches("|off|0+ *[a-z]*"));
                } else if (sides.length == 2 && sides[0].equals("WatchdogDevice")) {
                    device = sides[1];
                }
            }
        }
        return (isThis(host.path(device.isEmpty() ? "/dev/watchdog0" : device)) ? reason : Optional.<String>empty())
                .map(setting -> "systemd holds " + node + " (" + setting + "), and only one program can feed it."
                        + " That covers Backplane as a service: systemd restarts it if it hangs, and the board resets if"
                        + " systemd does. Take this device out of the wiring, or set RuntimeWatchdogSec=off under"
                        + " [Manager] in /etc/systemd/system.conf.d/99-watchdog.conf and reboot");
    }

    /** The main file comes first, and then the others by name, each from the strongest place that has one. */
    private List<Path> settings() {
        List<Path> files = new ArrayList<>();
        Map<String, Path> dropIns = new TreeMap<>();
        for (String place : PLACES) {
            Path main = host.path(place + "/systemd/system.conf");
            if (Files.exists(main)) {
                files.clear();
                files.add(main);
            }
            entries(place + "/systemd/system.conf.d")
                    .filter(file -> file.getName().endsWith(".conf"))
                    .forEach(file -> dropIns.put(file.getName(), file.toPath()));
        }
        files.addAll(dropIns.values());
        return files;
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return List.of();
        }
    }

    private boolean isOurs() {
        return entries("/proc/self/fd").anyMatch(link -> isThis(link.toPath()));
    }

    private boolean isThis(Path file) {
        Path real = new Node("", file, file).realFolder();
        return real.startsWith(node.file().resolveSibling(""))
                && WatchdogNode.timer(new Node(String.valueOf(real.getFileName()), real, real))
                        .equals(WatchdogNode.timer(node));
    }

    private Stream<File> entries(String folder) {
        return Stream.ofNullable(host.path(folder).toFile().listFiles()).flatMap(Stream::of);
    }
}
