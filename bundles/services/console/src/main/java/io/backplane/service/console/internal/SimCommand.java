package io.backplane.service.console.internal;

import io.backplane.platform.PortInfo;
import io.backplane.port.Port;
import io.backplane.setting.Setting;
import io.backplane.sim.Simulator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        description = "Moves the simulated world: fixes values and injects faults.",
        synopsisSubcommandLabel = "COMMAND")
final class SimCommand extends Builtin {
    SimCommand(CommandContext session) {
        super(session);
    }

    @Override
    public Integer call() {
        throw missingSubcommand();
    }

    private Simulator simulator() {
        return platform.simulator()
                .orElseThrow(() -> new IllegalStateException(
                        "This unit is not simulated; 'sim' needs 'backplane run --simulate'."));
    }

    /** Looks up a port, or a property of a fan as if that were one. */
    private PortInfo find(String name) {
        try {
            return platform.describe(name);
        } catch (IllegalArgumentException noPort) {
            int dot = name.lastIndexOf('.');
            Simulator.Lever like = simulator().levers().stream()
                    .filter(lever -> dot > 0
                            && !lever.property().isEmpty()
                            && lever.property().equalsIgnoreCase(name.substring(dot + 1)))
                    .findFirst()
                    .orElseThrow(() -> noPort);
            return asPort(platform.describe(name.substring(0, dot)), like);
        }
    }

    private static PortInfo asPort(PortInfo port, Simulator.Lever lever) {
        return lever.property().isEmpty()
                ? port
                : new PortInfo(
                        port.name() + "." + lever.property(),
                        port.device(),
                        lever.property(),
                        Port.class,
                        Optional.empty(),
                        lever.kind());
    }

    @Command(name = "list", description = "Lists what can be set, with its value and whether it is fixed.")
    int list(@Mixin Format format) {
        Table table = new Table("NAME", "VALUE", "STATE");
        List<Map<String, Object>> objects = new ArrayList<>();
        for (Simulator.Lever lever : simulator().levers()) {
            ShownValue value = ShownValue.ofNumber(asPort(platform.describe(lever.port()), lever), lever.value());
            table.add(lever.name(), value.shown(), lever.fixed() ? "fixed" : "");
            Map<String, Object> object = new LinkedHashMap<>(value.json());
            object.put("fixed", lever.fixed());
            objects.add(object);
        }
        if (format.json) {
            session.terminal().printJson(objects);
        } else if (table.isEmpty()) {
            session.out().println("The simulator lists nothing that can be set.");
        } else {
            table.print(session.out());
        }
        return 0;
    }

    @Command(
            name = "set",
            modelTransformer = NegativeValues.class,
            description = "Fixes what a sensor or an input sees, or a property of a fan, until it is released.")
    int set(
            @Parameters(index = "0", paramLabel = "PORT", description = "A name from 'sim list'.") String name,
            @Parameters(
                            index = "1..*",
                            arity = "1..2",
                            paramLabel = "VALUE",
                            description = "Such as 70, -13°F or on; auto releases it.")
                    List<String> words) {
        String text = String.join(" ", words);
        if (text.equalsIgnoreCase("auto")) {
            return release(name);
        }
        Simulator simulator = simulator();
        PortInfo port = find(name);
        simulator.set(port.name(), typed().valueOf(port, text));
        return 0;
    }

    @Command(name = "release", description = "Hands a port back to the simulated physics.")
    int release(@Parameters(paramLabel = "PORT", description = "A port that was set.") String name) {
        simulator().release(find(name).name());
        return 0;
    }

    @Command(
            name = "get",
            description = "Shows the physical values at ports, with no bus traffic, even if a device has failed.")
    int get(
            @Parameters(paramLabel = "PORT", arity = "1..*", description = "The ports.") List<String> names,
            @Mixin Format format) {
        Simulator simulator = simulator();
        List<ShownValue> readings = names.stream()
                .map(this::find)
                .map(port -> ShownValue.ofNumber(port, simulator.observe(port.name())))
                .toList();
        if (format.json) {
            session.terminal().printJson(readings.stream().map(ShownValue::json).toList());
        } else {
            Table table = new Table();
            readings.forEach(reading -> table.add(reading.port().name(), reading.shown()));
            table.print(session.out());
        }
        return 0;
    }

    @Command(name = "fault", description = "Gives a device a fault, or takes it away.")
    int fault(
            @Parameters(index = "0", paramLabel = "DEVICE", description = "The device.") String name,
            @Parameters(
                            index = "1",
                            paramLabel = "KIND",
                            description = "nack (unplugged), timeout, stuck-bus, zeros, ones, brown-out or none.")
                    String kind) {
        Simulator.Fault fault = typed().parse(Setting.choice("KIND", Simulator.Fault.class, ""), kind);
        simulator().fault(session.deviceName(name), fault);
        return 0;
    }
}
