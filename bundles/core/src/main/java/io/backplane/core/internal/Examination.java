package io.backplane.core.internal;

import io.backplane.core.internal.device.Rack;
import io.backplane.core.internal.plan.Machine;
import io.backplane.core.internal.plan.PartSpec;
import io.backplane.core.internal.plan.Pinout;
import io.backplane.core.internal.plan.Plan;
import io.backplane.driver.Finding;
import io.backplane.driver.Finding.Level;
import io.backplane.platform.ChangeException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Gathers what {@code backplane doctor} reports. */
record Examination(Plan plan, Machine machine, Rack rack) {
    Map<String, List<Finding>> findings() {
        Map<String, List<Finding>> findings = new LinkedHashMap<>();
        findings.put("board", board());
        Pinout pinout = Pinout.of(plan);
        for (PartSpec device : plan.devices()) {
            List<Finding> found = examine(device).stream()
                    .map(finding -> advised(device, finding, pinout))
                    .toList();
            if (!found.isEmpty()) {
                findings.merge(
                        device.name(),
                        found,
                        (first, more) ->
                                Stream.concat(first.stream(), more.stream()).toList());
            }
        }
        return findings;
    }

    private List<Finding> board() {
        String tree = machine.compatible().isEmpty()
                ? "this machine has no device tree"
                : "the device tree says " + String.join(", ", machine.compatible());
        List<Finding> findings = new ArrayList<>();
        findings.add(plan.board()
                .name()
                .map(name -> new Finding(Level.OK, name + "; " + tree))
                .orElse(new Finding(
                        Level.WARNING,
                        "no profile applies; " + tree + ". backplane discover prints a wiring with its buses")));
        if (machine.simulated()) {
            findings.add(
                    new Finding(
                            Level.WARNING,
                            "this is a simulation, so no hardware was examined; for that, stop the platform and give --wiring"));
        }
        plan.problems().forEach(problem -> findings.add(new Finding(Level.ERROR, problem.toString())));
        plan.warnings().forEach(warning -> findings.add(new Finding(Level.WARNING, warning.toString())));
        return findings;
    }

    private List<Finding> examine(PartSpec device) {
        if (machine.simulated()) {
            return device.backend() ? List.of(new Finding(Level.OK, "simulated")) : List.of();
        }
        try {
            return rack.workers()
                    .within(
                            plan.timeouts().open(),
                            "examining it",
                            () -> List.copyOf(device.driver().get().examine(device.type(), device.settings())));
        } catch (ChangeException e) {
            return List.of(new Finding(Level.ERROR, e.getMessage()));
        }
    }

    /** A bus of the profile that the wiring does not use may well be switched off. */
    private Finding advised(PartSpec device, Finding finding, Pinout pinout) {
        if (finding.level() != Level.ERROR) {
            return finding;
        }
        boolean unused = device.lazy()
                && device.ports().stream()
                        .allMatch(port -> plan.usersOf(port.name()).isEmpty());
        String advice = finding.present()
                ? ""
                : pinout.advice(device).orElse(device.notes().advice());
        return new Finding(
                unused ? Level.WARNING : Level.ERROR, finding.message() + (advice.isEmpty() ? "" : "; " + advice));
    }
}
