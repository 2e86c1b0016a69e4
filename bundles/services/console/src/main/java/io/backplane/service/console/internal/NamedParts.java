package io.backplane.service.console.internal;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.service.common.Terms;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;

/** The state, at one moment, of the devices and applications that a user has named. No name means the whole unit. */
final class NamedParts {
    private final Platform platform;
    private final Status status;
    private final List<Status.Part> named;

    NamedParts(Platform platform, List<String> names) {
        this.platform = platform;
        this.status = platform.status();
        List<Status.Part> all = Stream.concat(status.devices().stream(), status.applications().stream())
                .toList();
        this.named = names.stream()
                .flatMap(name -> find(name, all).stream())
                .distinct()
                .toList();
    }

    /** A port stands for the part that offers it. */
    private List<Status.Part> find(String name, List<Status.Part> all) {
        List<Status.Part> found = called(name, all);
        if (!found.isEmpty()) {
            return found;
        }
        try {
            found = called(platform.describe(name).device(), all);
        } catch (IllegalArgumentException noPortEither) {
            // The error below covers both.
        }
        if (found.isEmpty()) {
            throw new IllegalArgumentException("There is no device or application '" + name + "'."
                    + Words.suggestion(name, all.stream().map(Status.Part::name).toList())
                    + " 'backplane status --all' lists them, and 'backplane alarms --all' the alarms.");
        }
        return found;
    }

    private static List<Status.Part> called(String name, List<Status.Part> all) {
        return all.stream().filter(part -> part.name().equalsIgnoreCase(name)).toList();
    }

    Status status() {
        return status;
    }

    boolean has(Status.Part part) {
        return named.isEmpty() || named.contains(part);
    }

    boolean areWell() {
        return named.isEmpty()
                ? status.isWell()
                : named.stream().allMatch(part -> part.state() == State.UP || part.state() == State.IDLE);
    }

    void printInDetail(PrintWriter out) {
        for (Status.Part part : named) {
            if (!part.equals(named.get(0))) {
                out.println();
            }
            List<String> ports = platform.ports().stream()
                    .map(PortStatus::info)
                    .filter(port -> port.device().equals(part.name()))
                    .map(PortInfo::name)
                    .toList();
            Table table = new Table();
            for (List<String> row : List.of(
                    List.of("Name", part.name()),
                    List.of("Label", part.label()),
                    List.of("Type", part.type()),
                    List.of("State", Terms.of(part.state())),
                    List.of("Cause", part.cause().orElse("")),
                    List.of("Bundle", part.bundle()),
                    List.of("Uses", String.join(", ", part.uses())),
                    List.of("Ports", String.join(", ", ports)),
                    List.of("Failures", String.valueOf(part.failures())),
                    List.of("Swaps", String.valueOf(part.swaps())))) {
                if (!row.get(1).isEmpty()) {
                    table.add(row.get(0), row.get(1));
                }
            }
            table.print(out);
        }
    }
}
