package io.backplane.core.internal.device;

import io.backplane.core.internal.claim.Claimant;
import io.backplane.core.internal.claim.Claims;
import io.backplane.core.internal.kept.Memories;
import io.backplane.core.internal.plan.Choices;
import io.backplane.core.internal.plan.PortSpec;
import io.backplane.core.internal.plan.Timeouts;
import io.backplane.platform.PortInfo;
import io.backplane.port.HardwareException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** What all parts share. */
public final class Rack {
    private final Workers workers;
    private final Lanes lanes;
    private final Memories memories;
    private final Interlocks interlocks;
    private final Taps taps = new Taps();
    private final Map<String, Handle<?>> handles = new ConcurrentHashMap<>();
    /** The outputs that the latest change has removed, for the case that it is undone. */
    private final Map<PortInfo, Claims> parked = new ConcurrentHashMap<>();

    private volatile Timeouts timeouts = Timeouts.DEFAULT;
    private volatile long now = System.nanoTime();
    private volatile boolean takesSteps = true;

    /** Makes an empty rack. */
    public Rack(Workers workers, Memories memories) {
        this.workers = workers;
        this.lanes = new Lanes(workers);
        this.memories = memories;
        this.interlocks = new Interlocks(this);
    }

    /** Returns the alarms. */
    public Interlocks interlocks() {
        return interlocks;
    }

    /** Looks up what the wiring says of a port. */
    Optional<PortSpec> spec(String name) {
        return handle(name).map(Handle::spec);
    }

    /** Ties a part's groups to their members. */
    void group(Slot slot) {
        for (OutputHandle<?> output : OutputHandle.among(slot.handles())) {
            List<OutputHandle<?>> members = OutputHandle.among(slot.spec().membersOf(output.spec()).stream()
                    .map(this::handle)
                    .flatMap(Optional::stream)
                    .toList());
            members.forEach(member -> member.ledger().enlist(slot.control()));
            output.ledger()
                    .setMembers(
                            slot.control(),
                            members.stream().map(OutputHandle::ledger).toList());
        }
    }

    /** Returns the threads for foreign code. */
    public Workers workers() {
        return workers;
    }

    /** Returns what the parts keep. */
    public Memories memories() {
        return memories;
    }

    /** Returns what watches the traffic. */
    public Taps taps() {
        return taps;
    }

    /** Returns the deadlines in force. */
    public Timeouts timeouts() {
        return timeouts;
    }

    /** Returns the handle with a canonical name. */
    public Optional<Handle<?>> handle(String name) {
        return Optional.ofNullable(handles.get(name));
    }

    /** Has the outputs that a claimant is wired to control watch it, even if it never gets to write them. */
    public void enlist(Claimant claimant, Choices choices) {
        for (String port : choices.controls()) {
            if (handles.get(port) instanceof OutputHandle<?> output) {
                output.ledger().enlist(claimant);
            }
        }
    }

    /** Hears the time from the supervisor. */
    public void tick(long time) {
        now = time;
        taps.tick(time);
        lanes.dispatch();
    }

    /** Returns the time of the latest tick, for calls that must not read a clock. */
    long now() {
        return now;
    }

    Lanes lanes() {
        return lanes;
    }

    /** Returns the backend that a device hangs on. One that is not open uses no bus, and may keep its caller waiting. */
    Slot busOf(Slot device) {
        Slot slot = device;
        for (int depth = 0; depth < 32 && slot.entrance().phase() == Phase.OPEN; depth++) {
            Optional<Handle<?>> parent =
                    slot.spec().choices().uses().stream().findFirst().flatMap(this::handle);
            try {
                if (parent.isEmpty()) {
                    break;
                }
                slot = parent.get().slot();
            } catch (HardwareException removed) {
                break;
            }
        }
        return slot;
    }

    boolean takesSteps() {
        return takesSteps;
    }

    void prepare(Timeouts next, Moving manner) {
        timeouts = next;
        takesSteps = manner != Moving.ON_DEMAND;
        if (manner != Moving.REGARDLESS) {
            parked.clear();
        }
    }

    Optional<Claims> parked(PortSpec port) {
        return Optional.ofNullable(parked.remove(port.info()));
    }

    /** Cuts a handle off for good. */
    void retire(Handle<?> handle) {
        handle.sever();
        handles.remove(handle.name(), handle);
        if (handle instanceof OutputHandle<?> output) {
            output.ledger().disband();
            parked.put(handle.spec().info(), output.ledger());
        }
    }

    Map<String, Handle<?>> handles() {
        return handles;
    }
}
