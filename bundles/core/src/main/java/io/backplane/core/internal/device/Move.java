package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.PartSpec;
import io.backplane.core.internal.plan.Plan;
import io.backplane.core.internal.plan.PortSpec;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.platform.Change;
import io.backplane.platform.ChangeException;
import io.backplane.platform.PortInfo;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One pass that takes the devices from what they are to what a plan says. */
final class Move {
    private final Rack rack;
    private final Plan to;
    private final Moving manner;
    private final Map<String, Slot> slots;
    private final Set<Slot> working = new HashSet<>();
    private final Map<Handle<?>, double[]> readable = new LinkedHashMap<>();
    private final Set<String> changing;

    /** The ports of devices that have, or hang on, other settings, and so may well read differently. */
    private final Set<String> reconfigured = new HashSet<>();

    private Set<Slot> lingering = Set.of();

    /** {@code changing} is what {@link Change#apply(Set)} takes. */
    Move(Rack rack, Map<String, Slot> slots, Plan to, Moving manner, Set<String> changing) {
        this.changing = changing.stream().map(Spelling::fold).collect(Collectors.toSet());
        this.rack = rack;
        this.slots = new LinkedHashMap<>(slots);
        this.to = to;
        this.manner = manner;
    }

    /** {@code supervise} is given the slots before any new one opens. */
    void run(Consumer<Map<String, Slot>> supervise) throws ChangeException {
        survey();
        lingering = manner == Moving.STRICTLY ? Leavers.lingering(rack, slots, to) : Set.of();
        Set<Slot> unplugged = unplug();
        rewire();
        List<PartSpec> order = to.order().stream()
                .filter(spec -> manner != Moving.ON_DEMAND || !spec.isLoop())
                .toList();
        for (PartSpec spec : order) {
            Slot slot = slots.remove(spec.key());
            slots.put(spec.key(), slot != null ? slot : new Slot(spec, rack));
        }
        lingering.forEach(
                slot -> slots.put(slot.spec().key(), slots.remove(slot.spec().key())));
        supervise.accept(new LinkedHashMap<>(slots));
        for (PartSpec spec : order) {
            bring(spec, unplugged);
        }
        verify();
    }

    /** Removes the devices that have stayed open in case the change was refused, and returns the slots that are left. */
    Map<String, Slot> finish() {
        if (!lingering.isEmpty()) {
            lingering = Set.of();
            unplug();
            rewire();
        }
        return slots;
    }

    /** Does as {@link #run} for a plan in which only drivers differ. */
    void substitute() throws ChangeException {
        survey();
        for (PartSpec spec : to.order()) {
            Slot slot = slots.get(spec.key());
            if (slot != null && !spec.runsAs(slot.spec())) {
                bring(spec, Set.of());
            }
        }
        verify();
    }

    private void bring(PartSpec spec, Set<Slot> unplugged) throws ChangeException {
        Slot slot = Objects.requireNonNull(slots.get(spec.key()));
        List<Handle<?>> before = slot.handles();
        List<Handle<?>> after = handles(slot, spec);
        Session session = slot.entrance().gate().session();
        boolean stays = spec.runsAs(slot.spec())
                && !unplugged.contains(slot)
                && (session == null || !session.user().isCutOff());
        if (!slot.adoptIfIdle(spec, after) && !stays) {
            replace(slot, spec, after, unplugged.contains(slot));
        } else {
            slot.adopt(spec, after);
            publish(before, slot);
        }
        if (spec.isLoop()) {
            rack.enlist(slot.control(), spec.choices());
        }
        if (manner != Moving.ON_DEMAND && !spec.lazy()) {
            slot.start();
        }
    }

    private void verify() throws ChangeException {
        for (Handle<?> handle : readable.keySet()) {
            // A second try tells a broken bus from a glitch, after which the device has been reopened.
            if (handle.equals(rack.handles().get(handle.name())) && handle.works() == null && handle.works() == null) {
                throw new ChangeException(handle.name() + " can no longer be read: " + handle.lastError());
            }
        }
    }

    /** Notes what works among the devices that change and those that are wired to them. */
    private void survey() {
        if (manner != Moving.STRICTLY) {
            return;
        }
        Set<String> affected = new HashSet<>();
        // A read through a device that is away would wait for the very move that is to bring it back.
        Set<String> unreachable = new HashSet<>();
        for (PartSpec spec : to.order()) {
            Slot slot = slots.get(spec.key());
            if (slot == null) {
                continue;
            }
            Phase phase = slot.entrance().phase();
            boolean down = (phase != Phase.OPEN && phase != Phase.IDLE)
                    || !Collections.disjoint(unreachable, slot.spec().choices().uses());
            boolean changes = !spec.runsAs(slot.spec())
                    || !Collections.disjoint(affected, spec.choices().uses());
            if (down || changes) {
                spec.ports().forEach(port -> (down ? unreachable : affected).add(port.name()));
            }
            if (changes
                    && (!spec.type().equals(slot.spec().type())
                            || spec.choices().areEditsOf(slot.spec().choices())
                            || !Collections.disjoint(
                                    reconfigured, spec.choices().uses())
                            || isMeant(spec))) {
                spec.ports().forEach(port -> reconfigured.add(port.name()));
            }
            if (changes && !down && phase == Phase.OPEN) {
                working.add(slot);
                slot.handles().forEach(handle -> readable.compute(handle, (key, none) -> handle.works()));
            }
        }
    }

    private boolean isMeant(PartSpec spec) {
        return changing.contains("*") || changing.contains(spec.name()) || changing.contains(spec.type());
    }

    /** Returns what a device's new driver is held to, unless it is expected to behave differently. */
    private @Nullable Continuity continuity(PartSpec old, Set<Handle<?>> proof) {
        Map<Handle<?>, double[]> before = new LinkedHashMap<>();
        for (Handle<?> handle : proof) {
            boolean meant = changing.contains(handle.name())
                    || to.names().aliasesOf(handle.name()).stream()
                            .map(Spelling::fold)
                            .anyMatch(changing::contains);
            if (!meant && !reconfigured.contains(handle.name())) {
                before.put(handle, Objects.requireNonNull(readable.get(handle)));
            }
        }
        // A driver with several pins may well clock or strobe some of them.
        boolean onePin = old.choices().uses().size() == 1
                && before.keySet().stream().anyMatch(handle -> handle.spec().isOutput());
        return before.isEmpty()
                ? null
                : new Continuity(
                        old,
                        before,
                        onePin
                                ? rack.handle(old.choices().uses().get(0)).stream()
                                        .toList()
                                : List.of());
    }

    /** Closes, at their safe values, the devices that go or that move to other pins; returns the latter. */
    private Set<Slot> unplug() {
        Set<Slot> unplugged = new HashSet<>();
        List<Slot> childrenFirst = new ArrayList<>(slots.values());
        Collections.reverse(childrenFirst);
        for (Slot slot : childrenFirst) {
            PartSpec spec = to.parts().get(slot.spec().key());
            if (lingering.contains(slot)) {
                continue;
            }
            if (spec == null) {
                slot.close(Phase.REMOVED, true, slot.handles()).join();
                rack.interlocks().endOwn(slot.spec(), Set.of());
                slots.remove(slot.spec().key());
                slot.handles().forEach(rack::retire);
            } else if (!spec.choices().uses().equals(slot.spec().choices().uses()) || slot.isUnplugged()) {
                slot.close(Phase.CHANGING, true, List.of()).join();
                unplugged.add(slot);
            }
        }
        return unplugged;
    }

    /** Gives back the lines and channels that lose their user, before another can ask for them. */
    private void rewire() {
        Set<String> held = lingering.stream()
                .flatMap(slot -> slot.spec().choices().uses().stream())
                .collect(Collectors.toSet());
        for (Handle<?> handle : rack.handles().values()) {
            if (held.contains(handle.name())) {
                continue;
            }
            if (handle.spec().isExclusive()
                    && !handle.users().isEmpty()
                    && !handle.users().equals(to.usersOf(handle.name()))) {
                handle.release();
            }
            handle.rewire(to);
        }
    }

    private void replace(Slot slot, PartSpec spec, List<Handle<?>> after, boolean unplugged) throws ChangeException {
        PartSpec old = slot.spec();
        List<Handle<?>> before = slot.handles();
        Set<Handle<?>> proof = new LinkedHashSet<>(after);
        proof.retainAll(readable.keySet());
        boolean mustWork = working.contains(slot);
        boolean provisional = mustWork && !unplugged;
        slot.adopt(spec, after);
        Optional<String> failure = slot.reopen(provisional ? Goal.swap(spec, proof, continuity(old, proof)) : null)
                .join();
        if (failure.isPresent() && provisional) {
            slot.adopt(old, before);
            if (slot.entrance().phase() != Phase.OPEN) {
                slot.reopen(null).join();
            }
        } else {
            publish(before, slot);
            slot.countSwap();
        }
        if (failure.isPresent() && mustWork) {
            throw new ChangeException(spec.name() + " does not work with "
                    + spec.newCode(old).orElse("its new settings") + ": " + failure.get());
        }
        if (provisional) {
            readable.keySet().removeAll(proof);
        }
    }

    /** Returns the handles for a spec's ports, keeping each that stays the same kind of port. */
    private List<Handle<?>> handles(Slot slot, PartSpec spec) {
        Map<PortInfo, Handle<?>> known = new HashMap<>();
        slot.handles().forEach(handle -> known.put(handle.spec().info(), handle));
        List<Handle<?>> handles = new ArrayList<>();
        for (PortSpec port : spec.ports()) {
            Handle<?> handle = known.get(port.info());
            handles.add(
                    handle != null && handle.spec().backing() == port.backing()
                            ? handle
                            : new Mount(port, slot, rack).newHandle());
        }
        return List.copyOf(handles);
    }

    private void publish(List<Handle<?>> before, Slot slot) {
        Set<Handle<?>> gone = new HashSet<>(before);
        for (int i = 0; i < slot.handles().size(); i++) {
            Handle<?> handle = slot.handles().get(i);
            gone.remove(handle);
            handle.respecify(slot.spec().ports().get(i));
            if (lingering.stream()
                    .noneMatch(user -> user.spec().choices().uses().contains(handle.name()))) {
                handle.rewire(to);
            }
            rack.handles().put(handle.name(), handle);
        }
        gone.forEach(rack::retire);
        rack.group(slot);
        OutputHandle.among(slot.handles()).forEach(rack.interlocks()::claim);
    }
}
