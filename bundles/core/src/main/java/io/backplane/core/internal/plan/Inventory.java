package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Spelling;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.driver.Discovery;
import io.backplane.driver.Driver;
import io.backplane.setting.Settings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What the backends have found in the running kernel, under names that can stand in one wiring. */
public final class Inventory {
    /** A device, with its driver's name and the names of its ports in {@code Layout}. */
    record Item(String name, String driver, Discovery found, Set<String> ports) {
        /** Returns the name of one of its ports in a wiring. */
        String port(String local) {
            return local.isEmpty() ? name : name + "." + local;
        }
    }

    private static final int MAX_DEVICES = 256;
    private static final int MAX_STEM = 56;

    private final List<Item> items = new ArrayList<>();
    private final List<String> failures = new ArrayList<>();
    private final Set<String> names = new HashSet<>();

    /** Takes in what one driver finds. It is foreign code: what it throws, or finds and would refuse, is a failure. */
    public static Inventory of(String type, Provider<Driver> provider, boolean probe) {
        Inventory inventory = new Inventory();
        inventory.guarded(type, () -> {
            Driver driver = provider.get();
            for (Discovery found : driver.discover(type, probe)) {
                inventory.guarded(type + " " + found.name(), () -> inventory.add(item(type, driver, found)));
            }
        });
        return inventory;
    }

    private static Item item(String type, Driver driver, Discovery found) {
        Settings settings = driver.declare(type).parse(found.settings());
        PortLayout layout = new PortLayout(found.name(), found.name(), settings, false, port -> Optional.empty());
        driver.layOut(type, settings, layout);
        return new Item(
                found.name(),
                type,
                found,
                layout.ports().stream().map(port -> port.info().local()).collect(Collectors.toSet()));
    }

    private void guarded(String subject, Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            fail(subject + ": " + Faults.describe(e));
        }
    }

    /** Takes over what another inventory holds. */
    public void addAll(Inventory other) {
        other.items.forEach(this::add);
        other.failures.forEach(this::fail);
    }

    /** Notes why something is missing. */
    public void fail(String reason) {
        if (!failures.contains(reason)) {
            failures.add(reason);
        }
    }

    private void add(Item item) {
        if (items.size() == MAX_DEVICES) {
            fail("only the first " + MAX_DEVICES + " devices are listed");
            return;
        }
        String stem = Spelling.fold(item.name()).replaceAll("[^a-z0-9_.]+", "-").replaceAll("^[.-]+|[.-]+$", "");
        stem = stem.isEmpty() ? "device" : stem.substring(0, Math.min(stem.length(), MAX_STEM));
        String name = stem;
        for (int number = 2; !names.add(name); number++) {
            name = stem + "-" + number;
        }
        items.add(new Item(name, item.driver(), item.found(), item.ports()));
    }

    /** Drops the devices and aliases with these names. */
    void leaveOut(Set<String> taken) {
        items.removeIf(item -> taken.contains(item.name()));
        names.addAll(taken);
    }

    List<Item> items() {
        return items;
    }

    List<String> failures() {
        return failures;
    }

    /** Returns the ports of the {@code declared} devices by the names that the system gives them, where those are unique. */
    Map<String, String> aliases(Predicate<Item> declared) {
        Set<String> taken = new HashSet<>(names);
        Set<String> seen = new HashSet<>();
        Map<String, String> aliases = new LinkedHashMap<>();
        for (Item item : items) {
            item.ports().forEach(port -> taken.add(Spelling.fold(item.port(port))));
            item.found().aliases().forEach((port, given) -> {
                String alias =
                        given.strip().replaceAll("[^\\p{L}\\p{N}_.-]+", "_").replaceAll("^_+|_+$", "");
                if (declared.test(item) && item.ports().contains(port) && Wiring.isName(alias)) {
                    if (!seen.add(Spelling.fold(alias))) {
                        taken.add(Spelling.fold(alias));
                    }
                    aliases.put(alias, item.port(port));
                }
            });
        }
        aliases.keySet().removeIf(alias -> taken.contains(Spelling.fold(alias)));
        return aliases;
    }
}
