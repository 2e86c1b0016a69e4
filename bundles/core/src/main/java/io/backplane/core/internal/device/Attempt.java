package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.AlarmSpec;
import io.backplane.core.internal.plan.Faults;
import io.backplane.core.internal.plan.PartSpec;
import io.backplane.core.internal.plan.Provider;
import io.backplane.core.internal.plan.Timeouts;
import io.backplane.driver.Device;
import io.backplane.port.HardwareException;
import io.backplane.sim.Simulator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Closes a device and opens its successor, on a worker and inside the gate, where each step has a deadline. */
final class Attempt implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Attempt.class);

    private final Slot slot;
    private final Rack rack;
    private final Goal goal;
    private final CompletableFuture<Optional<String>> outcome;
    private final AtomicBoolean begun = new AtomicBoolean();
    private volatile long started = System.nanoTime();
    private volatile @Nullable User user;
    private volatile @Nullable Gate gate;
    private volatile boolean opening;

    Attempt(Slot slot, Rack rack, Goal goal, CompletableFuture<Optional<String>> outcome) {
        this.slot = slot;
        this.rack = rack;
        this.goal = goal;
        this.outcome = outcome;
    }

    Goal goal() {
        return goal;
    }

    /** Returns what completes with the cause of failure, or with nothing. */
    CompletableFuture<Optional<String>> outcome() {
        return outcome;
    }

    long age() {
        return System.nanoTime() - started;
    }

    boolean holds(Gate other) {
        return gate == other;
    }

    /** Returns whether the old device is out of the way. */
    boolean isOpening() {
        return opening;
    }

    boolean hasBegun() {
        return begun.get();
    }

    /** Takes its handles from an opening that has been given up. */
    void revoke() {
        User present = user;
        if (present != null) {
            present.end();
        }
    }

    /** Does nothing the second time, so an attempt that waits its turn can also be started at once. */
    @Override
    public void run() {
        if (!begun.compareAndSet(false, true)) {
            return;
        }
        started = System.nanoTime();
        Caller.current().setReplacing(true);
        try {
            attempt();
        } catch (Throwable e) {
            slot.finished(this, Faults.describe(e));
        } finally {
            Caller.current().setReplacing(false);
        }
    }

    private void attempt() {
        PartSpec target = goal.target();
        SlotContext context = target == null ? null : new SlotContext(slot, rack, target);

        Timeouts timeouts = rack.timeouts();
        Gate held = slot.entrance().seize(timeouts.open() + timeouts.call());
        if (held == null) {
            slot.finished(this, "it stays in use by " + slot.entrance().gate().holderName());
            return;
        }
        held.begin(null, "close", timeouts.call());
        try {
            gate = held;
            if (slot.proceeds(this)) {
                if (goal.continuity() != null) {
                    goal.continuity().noteOutputs(held.session());
                }
                close(held);
                opening = true;
                String cause = target == null || context == null ? null : open(held, target, context);
                // An opening that was late but has succeeded must not be given up in its last moment.
                held.step("open", timeouts.open());
                slot.finished(this, cause);
            }
        } finally {
            held.leave();
        }
    }

    private void close(Gate held) {
        Session old = held.session();
        if (old == null) {
            return;
        }
        for (Handle<?> handle : slot.handles()) {
            try {
                if (goal.makeSafe() && handle instanceof OutputHandle<?> output) {
                    output.leaveSafe(old);
                }
                if (goal.release().contains(handle)) {
                    handle.release(old);
                }
            } catch (Throwable e) {
                LOG.warn("{} could not be left in order: {}", handle.name(), Faults.describe(e));
            }
        }
        held.setSession(null);
        String fault = old.close();
        if (fault != null) {
            slot.closeFailed(fault);
        }
    }

    private @Nullable String open(Gate held, PartSpec target, SlotContext context) {
        if (target.notes().obstacle().isPresent()) {
            return target.notes().obstacle().get();
        }
        try {
            Continuity continuity = goal.continuity();
            Session session = continuity == null
                    ? start(held, target, context)
                    : continuity.open(() -> start(held, target, context));
            // A part that works its values out in steps has none before the first.
            firstStep(held, session);
            Map<Handle<?>, double[]> first = new HashMap<>();
            for (Handle<?> handle : goal.proof()) {
                held.step("reading " + handle.name(), rack.timeouts().call());
                tolerantly(() -> first.put(handle, handle.prove(session)), Handle::failsOnlyTheCall);
            }
            Session judged = continuity == null
                    ? session
                    : continuity.judge(target, session, first, spec -> {
                        close(held);
                        Session again = start(held, spec, new SlotContext(slot, rack, spec));
                        firstStep(held, again);
                        held.step("reading", rack.timeouts().call() * Math.max(1, first.size()));
                        return again;
                    });
            outputs().forEach(output -> tolerantly(() -> output.opened(judged), Handle::failsOnlyTheCall));
            if (!goal.provisional()) {
                // Else a chip whose writes are lost would count as up between any two checks.
                held.step("verify", rack.timeouts().call());
                judged.verify();
            }
            judged.started();
            return null;
        } catch (Throwable e) {
            Session session = held.session();
            if (session != null) {
                held.setSession(null);
                session.close();
            }
            revoke();
            boolean silent = e instanceof HardwareException failure
                    && (failure.kind() == HardwareException.Kind.NACK
                            || failure.kind() == HardwareException.Kind.TIMEOUT);
            return Faults.describe(e) + (silent ? target.notes().silenceHint() : "");
        }
    }

    /** Opens a device, and tells its ports what their predecessors were told. */
    private Session start(Gate held, PartSpec target, SlotContext context) {
        long allowance =
                goal.provisional() ? rack.timeouts().call() : rack.timeouts().open();
        if (!outputs().isEmpty()) {
            held.step("open", allowance + rack.timeouts().call());
            rack.interlocks().admit(outputs());
        }
        held.step("open", allowance);
        user = context.user();
        outputs().forEach(output -> output.opening(goal.continuity() != null, target.borrowsOutputs()));
        ParameterHandle.review(target, slot.memory(), rack);
        Provider<Simulator> simulator = target.simulator();
        Optional<AlarmSpec> alarm = target.notes().alarm();
        Device device = alarm.isPresent()
                ? AlarmWatch.open(alarm.get(), rack, context)
                : simulator == null
                        ? target.driver().get().open(context)
                        : simulator.get().open(context);
        Session session = new Session(context, Objects.requireNonNull(device, "the driver opened no device"));
        held.setSession(session);
        // An opening that was given up ends here, before it can touch what its successor has taken over.
        held.step("open", allowance);
        for (Handle<?> handle : slot.handles()) {
            // One line that cannot be had again must not keep a whole chip shut.
            HardwareException fault = tolerantly(() -> handle.resume(session), kind -> true);
            if (fault != null) {
                LOG.warn("{} could not be restored: {}", handle.name(), fault.getMessage());
            }
        }
        return session;
    }

    private List<OutputHandle<?>> outputs() {
        return OutputHandle.among(slot.handles());
    }

    /** Outside a swap, the first step may have to wait for the devices that it uses to open. */
    private void firstStep(Gate held, Session session) {
        Stepper stepper = session.stepper();
        if (stepper != null) {
            held.step(
                    "step",
                    stepper.allowance()
                            + (goal.provisional()
                                    ? 0
                                    : rack.timeouts().open() + rack.timeouts().gap()));
            Caller.current().setReplacing(false);
            try {
                stepper.take(held);
            } finally {
                Caller.current().setReplacing(true);
            }
        }
    }

    /** Returns a failure that is {@code bearable}, except in a swap, which can go back. */
    private @Nullable HardwareException tolerantly(Runnable action, Predicate<HardwareException.Kind> bearable) {
        try {
            action.run();
            return null;
        } catch (HardwareException e) {
            if (goal.provisional() || !bearable.test(e.kind())) {
                throw e;
            }
            return e;
        }
    }
}
