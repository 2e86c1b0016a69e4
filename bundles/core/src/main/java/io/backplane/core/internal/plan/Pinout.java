package io.backplane.core.internal.plan;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.core.internal.wiring.Place;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.core.internal.wiring.YamlNode;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.port.BinaryInput;
import io.backplane.port.Sensor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds a wiring against what its board's profile says of the pins. The device tree may differ from the profile, so
 * nothing that is found here keeps a wiring from running.
 */
public final class Pinout {
    /** A port that an entry is wired to, with every name on the way from the written one to the canonical one. */
    private record Use(WiringEntry entry, Place place, Choices choices, List<String> names, PortSpec port) {
        boolean isLine() {
            return port.info().type() == GpioLine.class;
        }

        String who() {
            return entry.name() + (isLine() ? "" : " (through " + names.get(0) + ")");
        }
    }

    /** The keys by which a wiring makes a device of the profile mean other hardware. */
    private static final Set<String> IDENTITY = Set.of("driver", "device", "controller", "chip-select", "name");

    private static final String LEFT_ALONE = GpioConfig.Bias.AS_IS.name();

    private final Wiring own;
    private final Wiring profile;
    private final Wiring wiring;
    private final PortNames names;
    private final Map<String, PartSpec> parts;
    private final List<Use> uses = new ArrayList<>();

    Pinout(Wiring own, Wiring profile, PortNames names, Map<String, PartSpec> parts, Map<String, AppSpec> apps) {
        this.own = own;
        this.profile = profile;
        this.wiring = own.over(profile);
        this.names = names;
        this.parts = parts;
        for (PartSpec part : parts.values()) {
            Optional.ofNullable((part.isLoop() ? wiring.apps() : wiring.devices()).get(part.name()))
                    .filter(entry -> part.isLoop() || part.isDevice())
                    .ifPresent(entry -> note(entry, part.choices()));
        }
        apps.forEach((name, app) ->
                Optional.ofNullable(wiring.apps().get(name)).ifPresent(entry -> note(entry, app.choices())));
    }

    /** Returns that of a finished plan. */
    public static Pinout of(Plan plan) {
        return new Pinout(plan.source().wiring(), plan.board().wiring(), plan.names(), plan.parts(), plan.apps());
    }

    private void note(WiringEntry entry, Choices choices) {
        choices.links().forEach((key, ports) -> {
            Field field = ports.isEmpty() ? null : entry.fields().get(key);
            List<String> written = field == null ? null : field.texts(new Problems());
            for (String name : written == null ? ports : written) {
                names.find(name)
                        .ifPresent(
                                port -> uses.add(new Use(entry, entry.placeOf(key), choices, path(name, port), port)));
            }
        });
    }

    private List<String> path(String written, PortSpec port) {
        List<String> path = new ArrayList<>();
        for (String name = written; !path.contains(name); name = target(wiring, name)) {
            path.add(name);
        }
        path.add(port.name());
        return path;
    }

    private static String target(Wiring wiring, String name) {
        Field alias = wiring.aliases().get(Spelling.fold(name));
        return alias != null && alias.value() instanceof YamlNode.Scalar target ? target.text() : name;
    }

    /** Returns the profile's advice for the names by which a device's ports are used: that which covers most of them. */
    public Optional<String> advice(PartSpec device) {
        Set<String> used = uses.stream()
                .filter(use -> use.port().part().equals(device.key()) && isTheBoards(use.port()))
                .flatMap(use -> use.names().stream())
                .map(Spelling::fold)
                .collect(Collectors.toSet());
        Problems reported = new Problems();
        return profile.table("advice", reported).entrySet().stream()
                .filter(advice -> used.containsAll(together(advice.getKey())))
                .max(Comparator.comparingInt(advice -> together(advice.getKey()).size()))
                .map(advice -> advice.getValue().text(reported));
    }

    private static List<String> together(String key) {
        return List.of(key.split(" *\\+ *"));
    }

    /** Warns of pins that two things need, of settings that the board ignores, and of inputs on output lines. */
    void check(Machine machine, Problems problems) {
        Map<String, Field> pins = wiring.table("pins", problems);
        Set<String> corrected = own.table("pins", problems).keySet();
        own.table("pins", problems).values().forEach(field -> find(field.written(), field.place(), problems));
        Map<String, List<Use>> takers = new LinkedHashMap<>();
        Set<List<String>> warned = new HashSet<>();
        Map<String, Map<String, String>> linesOf = new HashMap<>();
        for (Use use : uses) {
            Map<String, String> lines = use.isLine()
                    ? Map.of(use.port().name(), use.names().get(0))
                    : use.names().stream()
                            .map(Spelling::fold)
                            .filter(name ->
                                    corrected.contains(name) || (pins.containsKey(name) && isTheBoards(use.port())))
                            .findFirst()
                            .map(name -> linesOf.computeIfAbsent(name, key -> lines(pins.get(key), problems)))
                            .orElse(Map.of());
            lines.forEach((line, written) -> {
                List<Use> earlier = takers.computeIfAbsent(line, key -> new ArrayList<>());
                if (earlier.stream().noneMatch(other -> other.port().equals(use.port()))) {
                    earlier.stream()
                            .filter(other -> !share(use, other)
                                    && warned.add(List.of(
                                            use.port().name(), other.port().name())))
                            .forEach(other -> problems.warn(
                                    use.place(),
                                    use.who() + " and " + other.who() + " both need the pin " + written
                                            + "; move one of them"));
                    earlier.add(use);
                }
            });
        }
        profile.table("reserved", problems).values().forEach(owner -> checkReserved(owner, takers, machine, problems));
        profile.table("ignored", problems).forEach((key, reason) -> checkIgnored(key, reason, problems));
        uses.stream()
                .filter(use -> !use.port().outputOnly().isEmpty() && onlySenses(use.entry()))
                .forEach(use -> problems.warn(
                        use.place(),
                        use.who() + " reads " + use.names().get(0) + ", which should only be an output: "
                                + use.port().outputOnly()));
    }

    /** A line's direction is set only when its user is opened, so the user's ports have to tell. */
    private boolean onlySenses(WiringEntry entry) {
        PartSpec part = parts.get(PartSpec.Role.DEVICE.key(entry.name()));
        return part != null
                && part.ports().stream().noneMatch(PortSpec::isOutput)
                && part.ports().stream().anyMatch(port -> port.offers(Sensor.class) || port.offers(BinaryInput.class));
    }

    /** The chip selects of a controller share its other pins, and a bus may borrow its own for a recovery. */
    private boolean share(Use one, Use other) {
        if (one.isLine() || other.isLine()) {
            return (one.isLine() ? one : other)
                    .entry()
                    .name()
                    .equals((one.isLine() ? other : one).port().info().device());
        }
        return controller(one).isPresent() && controller(one).equals(controller(other));
    }

    private Optional<String> controller(Use use) {
        return Optional.ofNullable(parts.get(use.port().part()))
                .map(part -> part.choices().meaning().get("controller"));
    }

    private void checkReserved(Field owner, Map<String, List<Use>> takers, Machine machine, Problems problems) {
        Map<String, Field> keys = Wiring.known(
                owner.fields(problems, "{pins: [P9_25], controller: 48038000.mcasp}"),
                List.of("pins", "controller", "advice"),
                problems);
        Optional<String> controller = text(keys.get("controller"), problems);
        boolean onIt = !machine.simulated() && machine.fit(profile, problems) != Integer.MAX_VALUE;
        if (takers.isEmpty()
                || (onIt && controller.isPresent() && !machine.controllers().contains(controller.get()))) {
            return;
        }
        String advice =
                text(keys.get("advice"), problems).map(text -> "; " + text).orElse("");
        Set<Use> warned = new HashSet<>();
        lines(keys.get("pins"), problems)
                .forEach((line, written) -> takers.getOrDefault(line, List.of()).stream()
                        .filter(warned::add)
                        .forEach(use -> problems.warn(
                                use.place(),
                                use.who() + " needs the pin " + written + ", which " + owner.written() + " has"
                                        + (onIt ? "" : " unless it is disabled") + advice)));
    }

    private void checkIgnored(String key, Field reason, Problems problems) {
        for (Use use : uses) {
            String value = use.choices().meaning().getOrDefault(key, LEFT_ALONE);
            if (use.isLine() && isTheBoards(use.port()) && !value.equals(LEFT_ALONE)) {
                problems.warn(
                        use.entry().placeOf(key),
                        use.who() + ": " + key + " has no effect on "
                                + use.names().get(0) + "; " + reason.text(problems));
            }
        }
    }

    private boolean isTheBoards(PortSpec port) {
        WiringEntry changes = own.devices().get(port.info().device());
        return profile.devices().containsKey(port.info().device())
                && (changes == null || Collections.disjoint(changes.fields().keySet(), IDENTITY));
    }

    /** Returns the lines that a field lists: how each is written, by its canonical name. */
    private Map<String, String> lines(@Nullable Field field, Problems problems) {
        Map<String, String> lines = new LinkedHashMap<>();
        if (field != null && !(field.value() instanceof YamlNode.Blank)) {
            Stream.ofNullable(field.texts(problems))
                    .flatMap(List::stream)
                    .forEach(name ->
                            find(name, field.place(), problems).ifPresent(port -> lines.put(port.name(), name)));
        }
        return lines;
    }

    /** A wiring may have given the profile's name for a pin to something else. */
    private Optional<PortSpec> find(String name, Place place, Problems problems) {
        Optional<PortSpec> port = names.find(target(profile, name));
        if (port.isEmpty() && names.isStrange(name)) {
            problems.warn(place, "pins: " + names.explain(name, any -> true, problems));
        }
        return port;
    }

    private static Optional<String> text(@Nullable Field field, Problems problems) {
        return Optional.ofNullable(field).map(given -> given.text(problems));
    }
}
