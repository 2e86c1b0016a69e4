package io.backplane.service.console.internal;

import io.backplane.platform.Alarm;
import io.backplane.platform.Claim;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.service.common.AlarmsJson;
import io.backplane.service.common.Json;
import io.backplane.service.common.NoticesJson;
import io.backplane.service.common.PartJson;
import io.backplane.service.common.Terms;
import io.backplane.update.Release;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Shows the release, the devices and the applications.",
            "Exits with 0 only if all, or all that are named, are up."
        })
final class StatusCommand extends Builtin {
    private static final long POLL_MILLIS = 20;

    @Parameters(
            paramLabel = "NAME",
            arity = "0..*",
            description = "Shows only these devices or applications, in detail.")
    List<String> names = new ArrayList<>();

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            arity = "0..1",
            fallbackValue = "30s",
            description = "Waits this long (30s if no time is given) for the platform to start and all to be up.")
    String patience = "0s";

    @Option(names = "--all", description = "Also lists the board's devices that nothing has used.")
    boolean all;

    @Mixin
    Format format = new Format();

    StatusCommand(CommandContext session) {
        super(session);
    }

    @Override
    public Integer call() throws InterruptedException {
        long end = System.nanoTime()
                + typed().duration("--wait", patience, Duration.ZERO).toNanos();
        if (session.isOffline()) {
            throw typed().wrong("--wait: write the time like 30s or 2min");
        }
        NamedParts shown = new NamedParts(platform, names);
        while (!shown.areWell() && System.nanoTime() - end < 0) {
            Thread.sleep(POLL_MILLIS);
            shown = new NamedParts(platform, names);
        }
        if (format.json) {
            session.terminal().printJson(json(shown));
        } else if (names.isEmpty()) {
            print(shown.status(), session.release(), all, session.out());
            printOverrides();
        } else {
            shown.printInDetail(session.out());
        }
        return shown.areWell() ? 0 : 1;
    }

    /** All can be up while the loops are overruled. */
    private void printOverrides() {
        Table alarms = AlarmsCommand.table(
                platform.alarms().stream().filter(Alarm::isOn).toList());
        Table held = new Table("HELD BY HAND", "AT", "OWNER", "ENDS IN");
        for (PortStatus port : platform.ports()) {
            PortInfo info = port.info();
            if (info.type() == Actuator.class || info.type() == BinaryOutput.class) {
                claims(info)
                        .filter(claim -> claim.level() == Claim.Level.HAND
                                && claim.expiry().isPresent())
                        .limit(1)
                        .forEach(claim -> held.add(
                                info.name(),
                                ShownValue.of(info, claim.value()).shown(),
                                claim.owner(),
                                Words.span(claim.expiry().orElseThrow())));
            }
        }
        for (Table table : List.of(alarms, held)) {
            if (!table.isEmpty()) {
                session.out().println();
                table.print(session.out());
            }
        }
    }

    private Stream<Claim> claims(PortInfo output) {
        try {
            return platform.claims(output.name()).stream();
        } catch (IllegalArgumentException removed) {
            return Stream.empty();
        }
    }

    static void print(Status status, Optional<Release> release, boolean all, PrintWriter out) {
        Table head = new Table();
        release.ifPresent(current -> head.add("Release", current.toString()));
        head.add("Board", status.board().orElse("none") + (status.simulated() ? " (simulated)" : ""))
                .print(out);
        if (!status.inForce()) {
            out.println("No wiring is in force.");
        }
        status.problems().forEach(out::println);
        status.notices().forEach(out::println);
        print(new Table("DEVICE", "DRIVER", "VERSION", "STATE", "CAUSE"), status.devices(), all, out);
        print(new Table("APPLICATION", "TYPE", "VERSION", "STATE", "CAUSE"), status.applications(), all, out);
    }

    private static void print(Table table, List<Status.Part> parts, boolean all, PrintWriter out) {
        for (Status.Part part : parts) {
            if (all || part.state() != State.IDLE) {
                String version = part.bundle().substring(part.bundle().lastIndexOf(' ') + 1);
                table.add(
                        part.name(),
                        part.type(),
                        version,
                        Terms.of(part.state()),
                        part.cause().orElse(""));
            }
        }
        if (!table.isEmpty()) {
            out.println();
            table.print(out);
        }
    }

    private Map<String, Object> json(NamedParts shown) {
        Status status = shown.status();
        return Json.object(
                "well",
                shown.areWell(),
                "release",
                session.release().map(release -> Json.object("id", release.id(), "label", release.label())),
                "board",
                status.board(),
                "simulated",
                status.simulated(),
                "problems",
                CheckCommand.json(status.problems()),
                "notices",
                NoticesJson.of(status),
                "alarms",
                AlarmsJson.on(platform),
                "devices",
                status.devices().stream().filter(shown::has).map(PartJson::of).toList(),
                "applications",
                status.applications().stream()
                        .filter(shown::has)
                        .map(PartJson::of)
                        .toList());
    }
}
