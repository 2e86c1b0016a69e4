package io.backplane.testkit;

import io.backplane.port.Port;
import io.backplane.port.Unit;
import java.util.HashMap;
import java.util.Map;

/** Which port is below each port setting: the test's own, or one that is built when it is first asked for. */
final class BenchLinks {
    private final BenchSettings settings;
    private final BenchWires built;
    private final Map<String, Port> wires = new HashMap<>();
    private final Map<String, Class<? extends Port>> types = new HashMap<>();

    BenchLinks(BenchSettings settings, BenchWires built) {
        this.settings = settings;
        this.built = built;
    }

    void connect(String setting, Port port) {
        wires.put(setting, port);
    }

    void choose(String setting, Class<? extends Port> type) {
        types.put(setting, type);
    }

    Port below(String setting) {
        return wire(
                setting,
                setting,
                types.getOrDefault(setting, settings.declared(setting).ports().get(0)));
    }

    /** In a list of ports, a wire has a name other than its setting's. */
    Port wire(String wire, String setting, Class<? extends Port> type) {
        return wires.computeIfAbsent(
                wire,
                key -> built.build(wire, type, settings.declared(setting).unit().orElse(Unit.NONE), settings::layOut));
    }

    String nameOf(Port wire) {
        return wires.entrySet().stream()
                .filter(entry -> entry.getValue().equals(wire))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow(() -> new AssertionError(wire + " is not wired to the part"));
    }
}
