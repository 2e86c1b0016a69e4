package io.backplane.core.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Sorts devices so that each comes after those that it is wired to, and reports cycles. */
final class OpeningOrder {
    private static final int MAX_DEPTH = 32;

    private final Map<String, DeviceSpec> devices;
    private final PortNames names;
    private final BiConsumer<String, String> report;
    private final Map<String, Integer> depths = new HashMap<>();
    private final List<String> path = new ArrayList<>();
    private final List<DeviceSpec> order = new ArrayList<>();

    private OpeningOrder(Map<String, DeviceSpec> devices, PortNames names, BiConsumer<String, String> report) {
        this.devices = devices;
        this.names = names;
        this.report = report;
    }

    /** {@code report} is given a device's name and its problem. */
    static List<DeviceSpec> of(Map<String, DeviceSpec> devices, PortNames names, BiConsumer<String, String> report) {
        OpeningOrder sorter = new OpeningOrder(devices, names, report);
        for (DeviceSpec device : devices.values()) {
            sorter.visit(device);
        }
        return List.copyOf(sorter.order);
    }

    private int visit(DeviceSpec device) {
        String name = device.name();
        Integer known = depths.get(name);
        if (known != null) {
            return known;
        }
        if (path.contains(name)) {
            String cycle = String.join(" -> ", path.subList(path.indexOf(name), path.size()));
            report.accept(name, "is wired in a cycle, " + cycle + " -> " + name + "; connect one of them to the board");
            return 0;
        }
        int depth = 0;
        path.add(name);
        for (String port : device.choices().uses()) {
            DeviceSpec parent = names.find(port)
                    .map(spec -> devices.get(spec.info().device()))
                    .orElse(null);
            if (parent != null) {
                depth = Math.max(depth, path.size() > MAX_DEPTH ? MAX_DEPTH + 1 : visit(parent) + 1);
            }
        }
        path.remove(path.size() - 1);
        if (depth > MAX_DEPTH) {
            report.accept(name, "is in a chain longer than the limit of " + MAX_DEPTH + " devices");
            depth = 0;
        }
        depths.put(name, depth);
        order.add(device);
        return depth;
    }
}
