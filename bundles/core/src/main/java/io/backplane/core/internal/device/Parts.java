package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.Faults;
import io.backplane.core.internal.plan.PartSpec;
import io.backplane.core.internal.plan.Plan;
import io.backplane.core.internal.plan.Provider;
import io.backplane.platform.Change;
import io.backplane.platform.ChangeException;
import io.backplane.platform.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The devices and control loops of the wiring in force. One thread at a time moves them; any thread may look and supervise. */
public final class Parts {
    private final Rack rack;
    /** By key, in opening order. Replaced, never changed. */
    private volatile Map<String, Slot> slots = Map.of();

    private @Nullable Plan connected;
    private @Nullable Move unfinished;

    /** Starts with no devices. */
    public Parts(Rack rack) {
        this.rack = rack;
    }

    /** Returns a line for each device that {@link #move} would open, reopen or remove. */
    public List<String> effects(Plan to) {
        List<String> effects = new ArrayList<>();
        for (Slot slot : slots.values()) {
            if (!slot.spec().isLoop()
                    && !to.parts().containsKey(slot.spec().key())
                    && slot.entrance().phase() != Phase.IDLE) {
                effects.add((slot.spec().isDevice() ? "remove device " : "remove alarm ")
                        + slot.spec().name());
            }
        }
        for (PartSpec spec : to.order()) {
            Slot slot = slots.get(spec.key());
            if (!spec.isDevice()) {
                if (!spec.isLoop() && (slot == null || !spec.runsAs(slot.spec()))) {
                    effects.add((slot == null ? "add alarm " : "change alarm ") + spec.name());
                }
            } else if (slot == null || slot.entrance().phase() == Phase.IDLE) {
                if (!spec.lazy()) {
                    effects.add("open device " + spec.name() + " (" + spec.type() + ")");
                }
            } else if (!spec.runsAs(slot.spec())) {
                effects.add(spec.newCode(slot.spec())
                        .map(bundle -> "swap device " + spec.name() + " to " + bundle)
                        .orElse("reopen device " + spec.name() + " with its new settings"));
            } else if (!spec.ports().equals(slot.spec().ports())) {
                effects.add("change the ports of device " + spec.name() + ", or how demands on them combine");
            } else if (spec.notes().dumpSum() != slot.spec().notes().dumpSum()) {
                effects.add("replay the edited dump of device " + spec.name());
            }
        }
        return effects;
    }

    /**
     * Makes the parts those of a plan, touching only what differs. Outputs that it removes stay until {@link #finish}.
     *
     * @param changing as {@link Change#apply(Set)} takes it
     * @throws ChangeException with the cause, if it stopped; the caller then moves back
     */
    public void move(Plan to, Moving manner, Set<String> changing) throws ChangeException {
        rack.prepare(to.timeouts(), manner);
        rack.interlocks().expect(to);
        Move move = new Move(rack, slots, to, manner, changing);
        if (connected != null && to.connectsAs(connected)) {
            move.substitute();
        } else {
            // Until it is through, the devices are connected as in neither plan.
            connected = null;
            unfinished = null;
            move.run(next -> slots = next);
            connected = to;
            unfinished = move;
        }
    }

    /** Ends a move that has succeeded. */
    public void finish() {
        rack.interlocks().finish();
        if (unfinished != null) {
            slots = unfinished.finish();
            unfinished = null;
        }
    }

    /** Waits until no device is opening, or for the time that an opening may take. */
    public void settle() {
        List<CompletableFuture<?>> opening = new ArrayList<>();
        for (Slot slot : slots.values()) {
            if (slot.entrance().phase() == Phase.CHANGING) {
                opening.add(slot.settled());
            }
        }
        await(opening, rack.timeouts().open());
    }

    /** Closes the devices whose code is going away. Their callers wait for a successor. */
    public void withdraw(Provider<?> provider) {
        close(
                slots.values().stream()
                        .filter(slot -> provider.equals(slot.spec().driver())
                                || provider.equals(slot.spec().simulator()))
                        .toList(),
                slot -> slot.close(Phase.AWAY, false, List.of()));
    }

    /** Sets the safe values, disarms the watchdogs and closes everything. */
    public void shutDown() {
        rack.interlocks().freeze();
        close(
                List.copyOf(slots.values()),
                slot -> slot.close(
                        Phase.REMOVED,
                        true,
                        slot.handles().stream()
                                .filter(WatchdogHandle.class::isInstance)
                                .toList()));
        rack.handles().values().forEach(Handle::sever);
    }

    /** Closes each device as soon as those that are wired to it are closed, so that one that hangs delays few others. */
    private void close(List<Slot> chosen, Function<Slot, CompletableFuture<Optional<String>>> closing) {
        Map<String, List<CompletableFuture<?>>> children = new HashMap<>();
        List<CompletableFuture<?>> all = new ArrayList<>();
        for (int i = chosen.size() - 1; i >= 0; i--) {
            Slot slot = chosen.get(i);
            CompletableFuture<?> closed = allOf(
                            children.getOrDefault(slot.spec().key(), List.of()))
                    .thenComposeAsync(ready -> closing.apply(slot), rack.workers());
            all.add(closed);
            for (String port : slot.spec().choices().uses()) {
                rack.handle(port)
                        .ifPresent(
                                parent -> children.computeIfAbsent(parent.spec().part(), name -> new ArrayList<>())
                                        .add(closed));
            }
        }
        await(all, rack.timeouts().open());
    }

    private static CompletableFuture<Void> allOf(List<? extends CompletableFuture<?>> futures) {
        return CompletableFuture.allOf(futures.toArray(new CompletableFuture<?>[0]));
    }

    private static void await(List<? extends CompletableFuture<?>> futures, long nanos) {
        try {
            allOf(futures).get(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LoggerFactory.getLogger(Parts.class).warn("Some devices are still busy after {}", Faults.time(nanos));
        }
    }

    /** Looks for calls that hang and devices that are due to be reopened. */
    public void watch(long elapsed) {
        for (Slot slot : slots.values()) {
            slot.watch(elapsed);
        }
    }

    /** Returns the state of the part with a key. */
    public Optional<Status.Part> status(String key) {
        return Optional.ofNullable(slots.get(key)).map(Slot::status);
    }

    /** Waits until the part with a key is not opening, or for the time that its opening and first step may take. */
    public void settle(String key) {
        Slot slot = slots.get(key);
        if (slot != null && slot.entrance().phase() == Phase.CHANGING) {
            await(List.of(slot.settled()), 2 * rack.timeouts().open());
        }
    }

    /** Returns the control loops that are in place. */
    public List<PartSpec> loops() {
        return slots.values().stream().map(Slot::spec).filter(PartSpec::isLoop).toList();
    }

    /** Returns why no watchdog may be fed, if a control loop is why. */
    public Optional<String> trouble() {
        for (Slot slot : slots.values()) {
            if (slot.spec().isLoop() && slot.control().hasDied()) {
                return Optional.of(slot.spec().name() + ": " + slot.entrance().cause());
            }
        }
        return Optional.empty();
    }
}
