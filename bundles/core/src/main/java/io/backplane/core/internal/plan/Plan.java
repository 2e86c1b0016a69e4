package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Source;
import io.backplane.platform.Problem;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A wiring laid over its board profile and checked against a catalog. It can run only if it has no problems.
 *
 * @param parts the devices, the control loops and the alarms, by key and in the order written
 * @param order the parts, each after those that it is wired to
 * @param apps the other applications
 * @param users by port, the devices and applications that are wired to it
 */
public record Plan(
        Source source,
        Catalog catalog,
        Board board,
        Map<String, PartSpec> parts,
        List<PartSpec> order,
        Map<String, AppSpec> apps,
        PortNames names,
        Map<String, List<String>> users,
        Timeouts timeouts,
        List<Problem> problems,
        List<Problem> warnings) {
    /** The plan of a unit with no wiring in force. */
    public static final Plan NONE = new Plan(
            Source.NONE,
            new Catalog(Map.of(), Map.of(), Map.of(), null),
            Board.NONE,
            Map.of(),
            List.of(),
            Map.of(),
            new PortNames(Map.of()),
            Map.of(),
            Timeouts.DEFAULT,
            List.of(),
            List.of());

    /** Returns the parts that are listed under {@code devices}. */
    public List<PartSpec> devices() {
        return parts.values().stream().filter(PartSpec::isDevice).toList();
    }

    /** Returns the parts that are listed under {@code apps}. */
    public List<PartSpec> loops() {
        return parts.values().stream().filter(PartSpec::isLoop).toList();
    }

    /** Returns whether one part is wired to another, directly or through others. Both are given by key. */
    public boolean needs(String part, String other) {
        Set<String> seen = new HashSet<>();
        for (ArrayDeque<String> next = new ArrayDeque<>(List.of(part)); !next.isEmpty(); ) {
            PartSpec spec = parts.get(next.removeFirst());
            if (spec != null && seen.add(spec.key())) {
                spec.choices().uses().forEach(port -> names.find(port).ifPresent(used -> next.add(used.part())));
            }
        }
        return seen.contains(other);
    }

    /** Returns the alarms, in the order written. */
    public List<AlarmSpec> alarms() {
        return parts.values().stream()
                .flatMap(part -> part.notes().alarm().stream())
                .toList();
    }

    /** Returns the names of the applications of both forms, in the order written. */
    public List<String> applicationNames() {
        return source.wiring().over(board.wiring()).apps().keySet().stream()
                .filter(name -> apps.containsKey(name) || parts.containsKey(PartSpec.Role.LOOP.key(name)))
                .toList();
    }

    /** Returns the devices and applications that are wired to a port. */
    public List<String> usersOf(String port) {
        return users.getOrDefault(port, List.of());
    }

    /** Returns whether another plan is known to have the very same ports, users and applications. */
    @SuppressWarnings("ReferenceEquality") // Only a substitution shares the names of another plan.
    public boolean connectsAs(Plan other) {
        return names == other.names;
    }

    /** Returns a line for each problem. */
    public List<String> problemLines() {
        return problems.stream().map(Problem::toString).toList();
    }
}
