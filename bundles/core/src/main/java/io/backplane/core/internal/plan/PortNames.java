package io.backplane.core.internal.plan;

import io.backplane.bus.GpioLine;
import io.backplane.core.internal.wiring.Place;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.core.internal.wiring.YamlNode;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.platform.PortInfo;
import io.backplane.port.ReadablePort;
import io.backplane.port.WritablePort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Every name by which a port can be asked for. It does not change once its plan is made. */
public final class PortNames {
    private final Map<String, PortSpec> ports = new LinkedHashMap<>();
    private final Map<String, List<String>> aliases = new HashMap<>();
    private final Map<String, List<String>> byDevice = new HashMap<>();
    /** Names whose ports are unknown, each with the reason; an empty one has been reported already. */
    private final Map<String, String> unknown = new HashMap<>();

    /** What the board's profile says of names, with {@code #} for any number. */
    private final Map<String, Field> advice;

    PortNames(Map<String, Field> advice) {
        this.advice = advice;
    }

    /** Looks a port up by any of its names, in any letter case. */
    public Optional<PortSpec> find(String name) {
        return Optional.ofNullable(ports.get(Spelling.fold(name)));
    }

    /** Returns a port's names other than the canonical one, as they were written. */
    public List<String> aliasesOf(String port) {
        return List.copyOf(aliases.getOrDefault(port, List.of()));
    }

    /** Says why a name is no port, with a suggestion from among the ports that {@code fit}. */
    public String explain(String name, Predicate<PortSpec> fit, Problems problems) {
        String folded = Spelling.fold(name);
        String reason = reasonFor(folded);
        if (reason != null) {
            return name + " " + reason;
        }
        String digits = digits(folded);
        Field known = advice.getOrDefault(folded, advice.get(folded.replaceFirst("[ _.-]?[0-9]+$", "#")));
        if (known != null && !byDevice.containsKey(folded) && known.value() instanceof YamlNode.Scalar text) {
            return "there is no port " + name + "; " + text.text().replace("#", digits);
        }
        int dot = folded.lastIndexOf('.');
        String device = byDevice.containsKey(folded) || dot < 0 ? folded : folded.substring(0, dot);
        List<String> own = byDevice.getOrDefault(device, List.of());
        if (device.equals(folded) && !own.isEmpty()) {
            return name
                    + (own.size() == 1 ? " is no port; use " : " has several ports; use one of ")
                    + Spelling.some(own);
        }
        List<String> longer = matching(fit).stream()
                .filter(port -> port.endsWith("." + folded))
                .toList();
        if (!longer.isEmpty() && !folded.matches("[0-9]+")) {
            return "there is no port " + name + "; did you mean " + Spelling.some(longer) + "?";
        }
        List<String> candidates = own.isEmpty() ? matching(fit) : own;
        if (!digits.isEmpty() && !candidates.isEmpty() && candidates.stream().allMatch(this::isLine)) {
            // A pin with a similar number is no better than any other, and may have a heater on it.
            candidates = candidates.stream()
                    .filter(line -> digits(line).equals(digits) || line.endsWith("." + digits))
                    .toList();
            if (candidates.isEmpty()) {
                return "there is no port " + name + "; backplane ports lists the pins";
            }
            // The number is right, so what differs is how the pins are called, as in GP22 for GPIO22.
            String letters = folded.replaceAll("[^a-z]", "");
            List<String> spelledOut = candidates.stream()
                    .filter(line -> !letters.isEmpty() && line.matches(letters + "[a-z]+" + digits))
                    .toList();
            if (spelledOut.size() == 1) {
                return "there is no port " + name + "; did you mean " + spelledOut.get(0) + "?";
            }
        }
        return "there is no port " + name + "; "
                + (own.isEmpty() && !problems.isFull() && !folded.matches("[0-9]+")
                        ? guess(folded, candidates)
                        : problems.suggest(name, candidates));
    }

    /** A unit has hundreds of ports, and the first dozen are the board's, so a plain list would show the least likely. */
    private String guess(String name, List<String> candidates) {
        List<String> likely =
                Spelling.nearest(name, candidates).map(List::of).orElseGet(() -> Spelling.related(name, candidates));
        if (likely.isEmpty()) {
            likely = candidates.stream()
                    .filter(port ->
                            find(port).orElseThrow().info().kind().unit().equalsIgnoreCase(name))
                    .toList();
        }
        if (!likely.isEmpty()) {
            return "did you mean " + Spelling.some(likely) + "?";
        }
        boolean mixed = candidates.stream()
                        .map(port -> find(port).orElseThrow().info().type())
                        .distinct()
                        .count()
                > 1;
        return mixed && candidates.size() > Spelling.LISTED
                ? "backplane ports lists them"
                : Spelling.suggest(name, candidates);
    }

    private static String digits(String name) {
        return name.replaceAll("[^0-9]", "");
    }

    private boolean isLine(String name) {
        return find(name).filter(port -> port.info().type() == GpioLine.class).isPresent();
    }

    /** Says that a port is not of the type that is {@code wanted}, with a suggestion from among those that {@code fit}. */
    public String mismatch(String name, PortInfo port, String wanted, Predicate<PortSpec> fit) {
        List<String> fitting = matching(fit);
        // A pin's other function, as GPIO18_PWM is of GPIO18, or of PIN12.
        List<String> samePin = aliasesOf(port.name()).stream()
                .flatMap(pin -> fitting.stream().filter(other -> other.startsWith(Spelling.fold(pin) + "_")))
                .map(this::asWritten)
                .toList();
        return name + " is of type "
                + (port.type() == ReadablePort.class || port.type() == WritablePort.class
                        ? port.kind().name()
                        : port.type().getSimpleName())
                + (port.kind().unit().isEmpty() ? "" : " in " + port.kind().unit()) + ", not " + wanted + "; "
                + (!samePin.isEmpty()
                        ? "did you mean " + Spelling.some(samePin) + "?"
                        : fitting.isEmpty() ? "add a device that offers one" : "use one of " + Spelling.some(fitting));
    }

    private String asWritten(String folded) {
        return aliasesOf(find(folded).orElseThrow().name()).stream()
                .filter(folded::equalsIgnoreCase)
                .findFirst()
                .orElse(folded);
    }

    private List<String> matching(Predicate<PortSpec> fit) {
        return ports.entrySet().stream()
                .filter(port -> fit.test(port.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Returns whether a name belongs to a device whose own problem explains why it is missing. */
    boolean isExcused(String name) {
        return "".equals(reasonFor(Spelling.fold(name)));
    }

    /** Returns whether a name belongs to no device that is known to be missing. */
    boolean isStrange(String name) {
        return reasonFor(Spelling.fold(name)) == null;
    }

    private @Nullable String reasonFor(String name) {
        for (int end = name.length(); end > 0; end = name.lastIndexOf('.', end - 1)) {
            String reason = unknown.get(name.substring(0, end));
            if (reason != null) {
                return reason;
            }
        }
        return null;
    }

    void addUnknown(String device, String reason) {
        unknown.put(device, reason);
    }

    void addDevice(WiringEntry entry, List<PortSpec> offered, Problems problems) {
        List<String> own = new ArrayList<>();
        for (PortSpec port : offered) {
            own.add(port.name());
            add(port.name(), port, entry.place(), problems);
            if (!entry.written().equals(entry.name())) {
                add(entry.written() + port.name().substring(entry.name().length()), port, entry.place(), problems);
            }
        }
        byDevice.put(entry.name(), own);
        if (offered.size() == 1 && !offered.get(0).name().equals(entry.name())) {
            add(entry.written(), offered.get(0), entry.place(), problems);
        }
    }

    /**
     * Adds an application's ports, and returns those whose names are free. A wiring may have given such a name away
     * before the application offered the port.
     */
    List<PortSpec> addApplication(
            WiringEntry entry, List<PortSpec> offered, Set<String> aliasNames, Problems problems) {
        List<PortSpec> free = new ArrayList<>();
        for (PortSpec port : offered) {
            if (free.stream().anyMatch(other -> other.name().equals(port.name()))) {
                problems.add(entry.place(), entry.name() + ": the application lays out " + port.name() + " twice");
            } else if (ports.containsKey(port.name()) || aliasNames.contains(port.name())) {
                problems.warn(
                        entry.place(),
                        entry.name() + " does not offer " + port.name() + ", since that names another port");
            } else {
                add(port.name(), port, entry.place(), problems);
                free.add(port);
            }
        }
        byDevice.putIfAbsent(entry.name(), free.stream().map(PortSpec::name).toList());
        return List.copyOf(free);
    }

    boolean addAliasIfKnown(Field alias, Problems problems) {
        boolean known = alias.value() instanceof YamlNode.Scalar target
                && find(target.text()).isPresent();
        if (known) {
            addAlias(alias, problems);
        }
        return known;
    }

    void addAlias(Field alias, Problems problems) {
        String target = alias.text(problems);
        PortSpec port = target == null ? null : ports.get(Spelling.fold(target));
        if (port != null) {
            add(alias.written(), port, alias.place(), problems);
            return;
        }
        String reason = target == null ? "" : reasonFor(Spelling.fold(target));
        if (target != null && reason == null) {
            problems.add(alias.place(), alias.written() + ": " + explain(target, any -> true, problems));
        }
        unknown.put(Spelling.fold(alias.written()), reason == null ? "" : reason);
    }

    private void add(String written, PortSpec port, Place place, Problems problems) {
        PortSpec holder = ports.putIfAbsent(Spelling.fold(written), port);
        if (holder != null && !holder.equals(port)) {
            problems.add(
                    place, written + " already names a port of " + holder.info().device() + "; choose another name");
        } else if (!written.equals(port.name())) {
            aliases.computeIfAbsent(port.name(), name -> new ArrayList<>()).add(written);
        }
    }
}
