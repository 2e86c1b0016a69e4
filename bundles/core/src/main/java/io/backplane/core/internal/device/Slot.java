package io.backplane.core.internal.device;

import io.backplane.core.internal.kept.Memory;
import io.backplane.core.internal.plan.PartSpec;
import io.backplane.platform.Status;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The place of one part in the wiring, which outlasts its openings, failures and swaps. It decides what happens next;
 * an {@link Attempt} does it. No driver runs under its lock.
 */
final class Slot {
    private static final Logger LOG = LoggerFactory.getLogger(Slot.class);
    /** How long a step may hold up the closing of its part. */
    private static final long LAST_STEP = 500_000_000;
    /** A first opening may just be slow, loading classes, and is not disturbed until this many deadlines have passed. */
    private static final int OPENING_LENIENCE = 4;

    private final String name;
    private final Rack rack;
    private final Entrance entrance;
    private final BackOff backOff = new BackOff();
    private final Hangs hung = new Hangs();
    private final Control control = new Control(this);
    private final Memory memory;
    private volatile PartSpec spec;
    private volatile List<Handle<?>> handles = List.of();
    private @Nullable Attempt attempt;
    private Set<Handle<?>> suspects = Set.of();
    private String remark = "";

    private boolean retired;
    private long failures;
    private long swaps;

    Slot(PartSpec spec, Rack rack) {
        this.name = spec.name();
        this.rack = rack;
        this.spec = spec;
        this.entrance = new Entrance(spec, rack, this::hurry);
        this.memory = rack.memories().of(spec.key());
        memory.startAfresh();
    }

    Control control() {
        return control;
    }

    Memory memory() {
        return memory;
    }

    PartSpec spec() {
        return spec;
    }

    Entrance entrance() {
        return entrance;
    }

    List<Handle<?>> handles() {
        return handles;
    }

    /** Takes on a spec without reopening anything. */
    void adopt(PartSpec next, List<Handle<?>> nextHandles) {
        if (!next.type().equals(spec.type())) {
            memory.startAfresh();
        }
        spec = next;
        handles = nextHandles;
    }

    /** Takes on a spec if the device has not been asked for yet, which a first use could change at any moment. */
    synchronized boolean adoptIfIdle(PartSpec next, List<Handle<?>> nextHandles) {
        boolean idle = entrance.phase() == Phase.IDLE;
        if (idle) {
            adopt(next, nextHandles);
            ParameterHandle.base(next, memory);
        }
        return idle;
    }

    /** Opens the device in the background, unless that has begun. */
    synchronized void start() {
        if (entrance.phase() == Phase.IDLE) {
            entrance.set(Phase.CHANGING, "");
            suspects = Goal.firstSensor(spec, handles);
            launchInTurn();
        }
    }

    private synchronized void hurry() {
        start();
        if (attempt != null && !attempt.hasBegun()) {
            rack.workers().execute(attempt);
        }
    }

    /** Opens the part without a thread for each of a thousand. A loop or an alarm does not queue behind them. */
    private void launchInTurn() {
        attempt = new Attempt(this, rack, Goal.open(spec, suspects), new CompletableFuture<>());
        if (!spec.isDevice()) {
            rack.workers().execute(attempt);
        } else {
            rack.lanes().submit(attempt, attempt);
        }
    }

    /** Reopens the device from its present spec, as a swap if one is given. */
    synchronized CompletableFuture<Optional<String>> reopen(@Nullable Goal swap) {
        if (retired) {
            return CompletableFuture.completedFuture(Optional.of(Phase.REMOVED.cause(spec)));
        }
        hung.forgive();
        backOff.reset();
        suspects = Goal.firstSensor(spec, handles);
        if (entrance.phase() != Phase.OPEN) {
            entrance.set(Phase.CHANGING, "");
        }
        launch(swap != null ? swap : Goal.open(spec, suspects));
        return settled();
    }

    /** Closes the device; {@link Goal} says what the arguments mean. */
    synchronized CompletableFuture<Optional<String>> close(Phase end, boolean makeSafe, List<Handle<?>> release) {
        if (retired) {
            return settled();
        }
        retired = end == Phase.REMOVED;
        if (entrance.phase() == Phase.IDLE) {
            if (retired) {
                entrance.set(end, end.cause(spec));
            }
            return CompletableFuture.completedFuture(Optional.empty());
        }
        launch(Goal.close(end, makeSafe, release));
        return settled();
    }

    /** Returns whether callers are waiting for a reopening that nobody has begun. */
    synchronized boolean isUnplugged() {
        return attempt == null && entrance.phase() == Phase.CHANGING;
    }

    synchronized void countSwap() {
        swaps++;
    }

    /** Returns what completes when the opening that is under way, if any, has ended. */
    synchronized CompletableFuture<Optional<String>> settled() {
        return attempt == null ? CompletableFuture.completedFuture(Optional.empty()) : attempt.outcome();
    }

    private void launch(Goal goal) {
        if (attempt != null) {
            attempt.outcome().complete(Optional.of("another change came between"));
        }
        launch(goal, new CompletableFuture<>());
    }

    private void launch(Goal goal, CompletableFuture<Optional<String>> outcome) {
        attempt = new Attempt(this, rack, goal, outcome);
        rack.workers().execute(attempt);
    }

    /** Returns whether an attempt that has got the gate is still wanted, and if so makes callers wait for it. */
    synchronized boolean proceeds(Attempt asking) {
        if (attempt != asking) {
            return false;
        }
        if (entrance.phase() == Phase.OPEN) {
            entrance.set(Phase.CHANGING, "");
        }
        remark = "";
        return true;
    }

    synchronized void closeFailed(String cause) {
        remark = cause;
    }

    synchronized void finished(Attempt done, @Nullable String cause) {
        if (attempt != done) {
            return;
        }
        attempt = null;
        Goal goal = done.goal();
        if (cause == null || goal.target() == null) {
            if (goal.end() == Phase.OPEN && entrance.phase() == Phase.FAILED) {
                LOG.info("{} is up again", name);
            }
            control.setDown(goal.end() == Phase.AWAY);
            entrance.set(goal.end(), goal.end().cause(spec));
            Session session = entrance.gate().session();
            if (goal.end() == Phase.OPEN && session != null) {
                session.startStepping();
            }
        } else if (!spec.isPresent() && !goal.provisional()) {
            entrance.set(Phase.AWAY, Phase.AWAY.cause(spec));
        } else if (!goal.provisional()) {
            // A failure in service has been counted already, before the reopening that it caused.
            if (backOff.isClean()) {
                report(cause);
            }
            fail(cause, done.age());
        }
        done.outcome().complete(Optional.ofNullable(cause));
    }

    /** Hears that a call or a step has left the device in an unknown state. It is reopened once, however many calls fail. */
    synchronized void broke(Session session, @Nullable Handle<?> handle, String cause) {
        if (entrance.phase() != Phase.OPEN || entrance.gate().session() != session) {
            return;
        }
        if (session.hasProved()) {
            backOff.reset();
        }
        suspects = handle == null ? Set.of() : Set.of(handle);
        report(cause);
        if (attempt != null) {
            entrance.set(Phase.CHANGING, cause);
        } else if (backOff.isClean()) {
            if (handle == null) {
                LOG.warn("{} is restarted, since its {} failed: {}", name, entrance.chore(), cause);
            }
            backOff.strike(0);
            entrance.set(Phase.CHANGING, cause);
            launch(Goal.open(spec, suspects));
        } else {
            fail(cause, 0);
        }
    }

    private void report(String cause) {
        failures++;
        control.setDown(true);
        if (spec.isDevice()) {
            rack.taps().failed(name, cause);
        }
    }

    private void fail(String cause, long cost) {
        if (entrance.phase() != Phase.FAILED || !entrance.cause().equals(cause)) {
            LOG.warn("{} has failed: {}", name, cause);
        }
        backOff.strike(cost);
        control.setDown(true);
        entrance.set(Phase.FAILED, cause);
    }

    /** Gives up on a call that hangs, and reopens a failed device when that is due. */
    synchronized void watch(long elapsed) {
        Gate gate = entrance.gate();
        long overdue = gate.overdue(elapsed);
        Session session = gate.session();
        boolean inTheWay =
                gate.isStepping() && attempt != null && attempt.goal().target() == null && attempt.age() > LAST_STEP;
        if (session != null) {
            session.watch(rack.now());
        }
        if (overdue > 0 || inTheWay) {
            overdue(gate, overdue);
        } else if (gate.isOrphaned() && gate.abandon(false)) {
            LOG.warn("{} was left locked by {}, and has been freed", name, gate.holderName());
            entrance.replaceGate(session);
            gate.setSession(null);
        } else if (session != null
                && session.side().overdue(elapsed) > 0
                && session.side().abandon(true)) {
            hung.add(session.side());
            broke(
                    session,
                    Objects.requireNonNull(session.side().through()),
                    session.side().hangCause());
        }
        if (hung.allowRetry() && entrance.phase() == Phase.FAILED && attempt == null && backOff.isDue()) {
            if (spec.lazy() && handles.stream().noneMatch(Handle::isWanted)) {
                entrance.set(Phase.IDLE, "");
            } else {
                launchInTurn();
            }
        }
    }

    private void overdue(Gate gate, long deadlines) {
        Attempt current = attempt;
        String cause = deadlines > 0 ? gate.hangCause() : "its last step was cut short";
        boolean inside = current != null && current.holds(gate);
        boolean loading = current != null
                && inside
                && current.isOpening()
                && !current.goal().provisional();
        Session session = gate.session();
        if (loading && !gate.isStepping() && deadlines < OPENING_LENIENCE) {
            entrance.set(Phase.FAILED, cause);
            return;
        }
        if (!gate.abandon(true)) {
            return;
        }
        hung.add(gate);
        if (session != null) {
            session.revoke();
        }
        if (current != null && inside) {
            current.revoke();
        }
        entrance.set(entrance.phase() == Phase.OPEN ? Phase.CHANGING : entrance.phase(), entrance.cause());
        entrance.replaceGate(null);
        if (current == null) {
            Handle<?> culprit = gate.through();
            suspects = culprit == null ? Set.of() : Set.of(culprit);
            report(cause);
            fail(cause, 0);
        } else if (inside && current.isOpening()) {
            finished(current, cause);
        } else {
            LOG.warn("{}: {}", name, cause);
            if (inside) {
                launch(current.goal(), current.outcome());
            }
        }
    }

    synchronized Status.Part status() {
        String cause = entrance.cause().isEmpty()
                ? entrance.complaint().or(hung::remark).orElse(remark)
                : entrance.cause() + hung.verdict();
        return new Status.Part(
                name,
                spec.type(),
                spec.driver().bundle(),
                spec.choices().uses(),
                entrance.state(attempt != null && attempt.goal().provisional()),
                cause.isEmpty() ? Optional.empty() : Optional.of(cause),
                failures,
                swaps,
                control().times().snapshot(),
                spec.notes().label(),
                spec.drives());
    }
}
