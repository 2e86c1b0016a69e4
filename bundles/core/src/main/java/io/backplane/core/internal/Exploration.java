package io.backplane.core.internal;

import io.backplane.core.internal.device.Rack;
import io.backplane.core.internal.plan.Catalog;
import io.backplane.core.internal.plan.FirstWiring;
import io.backplane.core.internal.plan.Inventory;
import io.backplane.core.internal.plan.Machine;
import io.backplane.core.internal.plan.Planner;
import io.backplane.driver.I2cTarget;
import io.backplane.platform.ChangeException;
import io.backplane.setting.Declaration;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gathers what {@code backplane discover} prints. A backend that hangs costs only its own devices. */
record Exploration(Catalog catalog, Map<String, Declaration> drivers, Machine machine, Rack rack) {
    /** An adapter on which every absent address times out takes 11 s. */
    private static final long PROBING = Duration.ofMinutes(5).toNanos();

    String wiring(boolean probe) {
        Inventory inventory = new Inventory();
        long patience = probe ? PROBING : rack.timeouts().open();
        catalog.drivers().forEach((type, driver) -> {
            try {
                inventory.addAll(rack.workers().within(patience, type, () -> Inventory.of(type, driver, probe)));
            } catch (ChangeException e) {
                inventory.fail(e.getMessage());
            }
        });
        List<String> heading = new ArrayList<>();
        heading.add("What Linux has on "
                + machine.compatible().stream().findFirst().orElse("this machine")
                + ". Delete what you do not need, and add your chips.");
        Planner.detect(catalog, machine)
                .ifPresent(
                        board -> heading.add(
                                "The profile " + board
                                        + " fits this board and names its buses and pins. To use it, delete those and the line board: none."));
        if (!probe) {
            heading.add("Nothing was sent on a bus; with --probe, I2C chips are looked for.");
        }
        return FirstWiring.of(inventory, heading, this::usualAt);
    }

    private List<String> usualAt(int address) {
        Optional<String> written = Optional.of(String.format("0x%02X", address));
        return drivers.entrySet().stream()
                .filter(driver -> driver.getValue().settings().stream()
                        .anyMatch(setting -> setting.name().equals(I2cTarget.ADDRESS.name())
                                && setting.description().fallback().equals(written)))
                .map(Map.Entry::getKey)
                .toList();
    }
}
