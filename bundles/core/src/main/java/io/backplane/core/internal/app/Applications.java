package io.backplane.core.internal.app;

import io.backplane.core.internal.device.Rack;
import io.backplane.core.internal.plan.AppSpec;
import io.backplane.core.internal.plan.Plan;
import io.backplane.platform.ChangeException;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The applications of the wiring in force. One thread at a time moves them; any thread may look and supervise. */
public final class Applications {
    private final Host host;
    private final Heartbeats heartbeats;
    private final Rack rack;
    /** Replaced, never changed. */
    private volatile Map<String, AppSlot> slots = Map.of();

    /** Starts with no applications. */
    public Applications(Host host, Heartbeats heartbeats, Rack rack) {
        this.host = host;
        this.heartbeats = heartbeats;
        this.rack = rack;
    }

    /** Returns a line for each application that a move would start, restart or stop. */
    public List<String> effects(Plan to) {
        List<String> effects = new ArrayList<>();
        slots.keySet().stream()
                .filter(name -> !to.apps().containsKey(name))
                .forEach(name -> effects.add("stop application " + name));
        for (AppSpec spec : to.apps().values()) {
            AppSlot slot = slots.get(spec.name());
            if (slot == null) {
                effects.add("start application " + spec.name() + " (" + spec.type() + ")");
            } else if (!spec.application()
                    .location()
                    .equals(slot.spec().application().location())) {
                effects.add("swap application " + spec.name() + " to "
                        + spec.application().bundle());
            } else if (!spec.runsAs(slot.spec())) {
                effects.add("restart application " + spec.name() + " with its new settings");
            }
        }
        return effects;
    }

    /** Returns how each application is doing, for {@link #arrive} to hold its successor to. */
    public Map<String, Health> survey() {
        Map<String, Health> healths = new HashMap<>();
        slots.forEach((name, slot) -> healths.put(name, slot.freshHealth()));
        return healths;
    }

    /** Before the devices move, stops the applications that go or that are wired to other ports. */
    public void leave(Plan to) {
        Map<String, AppSlot> staying = new LinkedHashMap<>(slots);
        for (AppSlot slot : slots.values()) {
            AppSpec spec = to.apps().get(slot.spec().name());
            if (spec == null
                    || !spec.choices().links().equals(slot.spec().choices().links())) {
                slot.stop();
            }
        }
        staying.keySet().retainAll(to.apps().keySet());
        slots = staying;
    }

    /**
     * After the devices have moved, starts and swaps the rest.
     *
     * @param before how well each must do; one that is not listed is not waited for
     * @throws ChangeException if one does worse; the caller then moves back
     */
    public void arrive(Plan to, Map<String, Health> before) throws ChangeException {
        Map<String, AppSlot> all = new LinkedHashMap<>();
        for (AppSpec spec : to.apps().values()) {
            AppSlot slot = slots.get(spec.name());
            all.put(spec.name(), slot != null ? slot : new AppSlot(spec, host, heartbeats, rack));
        }
        slots = all;
        for (AppSpec spec : to.apps().values()) {
            AppSlot slot = Objects.requireNonNull(all.get(spec.name()));
            if (!slot.isRestarting() && spec.runsAs(slot.spec())) {
                slot.adopt(spec);
                continue;
            }
            slot.stop();
            slot.start(spec);
            Health old = before.get(spec.name());
            if (old != null && old.isRunning()) {
                Health now = slot.settle();
                if (now.state() != State.UP && now.state() != old.state()) {
                    throw new ChangeException(spec.name() + " does not work with "
                            + spec.application().bundle() + ": " + now.cause());
                }
            }
        }
    }

    /** Waits until each application has started or failed to. */
    public void settle() {
        slots.values().forEach(AppSlot::settle);
    }

    /** Returns the wiring's applications, and then any other loop that checks in. */
    public List<Status.Part> status() {
        Map<String, AppSlot> now = slots;
        List<Status.Part> parts = new ArrayList<>();
        now.values().forEach(slot -> parts.add(slot.status()));
        for (String name : heartbeats.names()) {
            Health health = heartbeats.of(name);
            if (health != null && !now.containsKey(name)) {
                parts.add(new Status.Part(name, "component", "", List.of(), health.state(), health.reason(), 0, 0));
            }
        }
        return List.copyOf(parts);
    }

    /** Returns why no watchdog may be fed, if anything. */
    Optional<String> trouble() {
        for (AppSlot slot : slots.values()) {
            if (slot.hasDied()) {
                return Optional.of(slot.spec().name() + ": " + slot.health().cause());
            }
        }
        for (String name : heartbeats.names()) {
            Health health = heartbeats.of(name);
            if (health != null && health.state() == State.FAILED && !slots.containsKey(name)) {
                return Optional.of(name + ": " + health.cause());
            }
        }
        return Optional.empty();
    }

    Collection<AppSlot> slots() {
        return slots.values();
    }
}
