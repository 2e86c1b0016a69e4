package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Source;
import io.backplane.platform.Problem;
import java.util.List;
import java.util.Map;

/**
 * A wiring laid over its board profile and checked against a catalog. It can run only if it has no problems.
 *
 * @param devices in the order written
 * @param order the devices, each after those that it is wired to
 * @param users by port, the devices and applications that are wired to it
 */
public record Plan(
        Source source,
        Catalog catalog,
        Board board,
        Map<String, DeviceSpec> devices,
        List<DeviceSpec> order,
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
            new PortNames(),
            Map.of(),
            Timeouts.DEFAULT,
            List.of(),
            List.of());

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
