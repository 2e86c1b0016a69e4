package io.backplane.core.internal;

import io.backplane.bus.Watchdog;
import io.backplane.core.internal.app.Applications;
import io.backplane.core.internal.device.Handle;
import io.backplane.core.internal.device.Moving;
import io.backplane.core.internal.device.OutputHandle;
import io.backplane.core.internal.plan.Catalog;
import io.backplane.core.internal.plan.Machine;
import io.backplane.core.internal.plan.PartSpec;
import io.backplane.core.internal.plan.Plan;
import io.backplane.core.internal.plan.Planner;
import io.backplane.core.internal.plan.PortSpec;
import io.backplane.core.internal.wiring.Source;
import io.backplane.platform.ChangeException;
import io.backplane.platform.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps devices, handles and applications in step with the wiring and the bundles. Every move happens under one lock,
 * which the framework's threads never wait for.
 */
final class Binder {
    private static final Logger LOG = LoggerFactory.getLogger(Binder.class);

    private final Assembly core;
    private final Machine machine;
    private final ReentrantLock lock = new ReentrantLock();
    private final AtomicBoolean followDue = new AtomicBoolean();
    private final Set<Long> hidden = ConcurrentHashMap.newKeySet();
    private volatile Plan plan = Plan.NONE;
    private volatile Plan target = Plan.NONE;
    private volatile List<Problem> problems = List.of();
    private volatile List<Watchdog> watchdogs = List.of();
    private volatile @Nullable Source source;
    private volatile boolean stopped;
    private @Nullable Catalog followed;

    Binder(Assembly core, Machine machine) {
        this.core = core;
        this.machine = machine;
    }

    /** Returns the plan in force, or {@link Plan#NONE}. */
    Plan plan() {
        return plan;
    }

    /** Returns the plan that the devices are in or are moving to. */
    Plan target() {
        return target;
    }

    @SuppressWarnings("ReferenceEquality") // NONE is a marker.
    boolean isInForce() {
        return plan != Plan.NONE;
    }

    boolean isStopped() {
        return stopped;
    }

    List<Problem> problems() {
        return problems;
    }

    /** Returns the watchdogs that the user's wiring names. A profile's stay unarmed. */
    List<Watchdog> watchdogs() {
        return watchdogs;
    }

    /** Returns the wiring that is in force or is meant to be, or null before the start. */
    @Nullable
    Source source() {
        return source;
    }

    Set<Long> hidden() {
        return hidden;
    }

    Catalog catalog() {
        return core.offers().catalog(hidden);
    }

    /** Applies the first wiring, and returns its problems. Devices open in the background. */
    List<String> start(Source first) {
        lock.lock();
        try {
            if (source == null) {
                source = first;
                follow();
            }
            return problems.stream().map(Problem::toString).toList();
        } finally {
            lock.unlock();
        }
    }

    /** Has the wiring checked again soon, since a driver, an application or a profile has come or gone. */
    void bundlesChanged() {
        if (source != null && followDue.compareAndSet(false, true)) {
            core.rack().workers().execute(this::follow);
        }
    }

    private void follow() {
        lock.lock();
        try {
            followDue.set(false);
            Catalog catalog = catalog();
            Source wiring = source;
            if (wiring == null || stopped || catalog.equals(followed)) {
                return;
            }
            followed = catalog;
            Plan inForce = plan;
            // The first plan has no deadline: on a slow board it is loading every class.
            Plan next = isInForce()
                    ? planned(() -> Planner.follow(inForce, catalog, machine))
                    : Planner.plan(wiring, catalog, machine);
            followed = next.catalog();
            problems = next.problems();
            if (problems.isEmpty()) {
                if (!isInForce()) {
                    next.warnings().forEach(warning -> LOG.warn("{}", warning));
                }
                move(next, Set.of());
                core.parts().finish();
            } else if (isInForce()) {
                LOG.warn("The wiring does not fit the bundles: {}", String.join("; ", next.problemLines()));
            }
        } catch (ChangeException e) {
            LOG.warn("The new bundles are not used: {}", e.getMessage());
            problems = List.of(new Problem(plan.source().file().toString(), 0, e.getMessage()));
        } finally {
            lock.unlock();
        }
    }

    /** Plans a wiring against a catalog, within the deadline, and refuses one with problems. */
    Plan approved(Source wiring, Catalog catalog) throws ChangeException {
        // Bundles that have to be fetched get a deadline of their own, which a slow board needs.
        Catalog stocked = wiring.equals(source) || catalog.stock().words().isEmpty()
                ? catalog
                : planned(() -> catalog.withPartsOf(wiring.wiring()));
        Plan next = planned(() -> Planner.succeed(plan, wiring, stocked, machine));
        if (!next.problems().isEmpty()) {
            throw new ChangeException(String.join("\n", next.problemLines()));
        }
        return next;
    }

    private <T> T planned(Callable<T> planning) throws ChangeException {
        return core.rack()
                .workers()
                .within(core.rack().timeouts().open(), "checking the wiring against the bundles", planning);
    }

    List<String> effects(Plan to) {
        List<String> known = plan.warnings().stream().map(Problem::message).toList();
        return Stream.of(
                        core.parts().effects(to).stream(),
                        core.applications().effects(to).stream(),
                        to.warnings().stream()
                                .filter(warning -> !known.contains(warning.message()))
                                .map(warning -> "warning: " + warning))
                .flatMap(lines -> lines)
                .toList();
    }

    /**
     * Puts a plan in force, or else leaves the present one.
     *
     * @param show makes the bundles that the plan was made from the visible ones, or with false the earlier ones
     */
    void apply(Plan to, Set<String> changing, Consumer<Boolean> show) throws ChangeException {
        lock.lock();
        try {
            show.accept(true);
            move(to, changing);
            source = to.source();
            problems = List.of();
            followed = to.catalog();
        } catch (ChangeException | RuntimeException e) {
            show.accept(false);
            throw e;
        } finally {
            lock.unlock();
        }
        core.parts().settle();
        core.applications().settle();
        bundlesChanged();
    }

    /** Gives up the outputs that an applied plan has no more. */
    void finish() {
        lock.lock();
        try {
            core.parts().finish();
        } finally {
            lock.unlock();
        }
    }

    /** Returns to an earlier plan, whatever becomes of each device. */
    void revert(Plan earlier, @Nullable Source wiring, Runnable show) {
        lock.lock();
        try {
            show.run();
            force(earlier);
            source = wiring;
            followed = isInForce() ? earlier.catalog() : null;
        } finally {
            lock.unlock();
        }
        core.applications().settle();
        bundlesChanged();
    }

    /** Makes handles for a plan without opening anything or starting any application. */
    List<OutputHandle<?>> layOut(Plan to) throws ChangeException {
        lock.lock();
        try {
            target = to;
            core.parts().move(to, Moving.ON_DEMAND, Set.of());
            return OutputHandle.among(handles(to));
        } finally {
            lock.unlock();
        }
    }

    private void move(Plan to, Set<String> changing) throws ChangeException {
        if (stopped) {
            throw new ChangeException("the platform is stopping");
        }
        Plan from = plan;
        try {
            step(to, Moving.STRICTLY, changing);
        } catch (ChangeException | RuntimeException e) {
            force(from);
            core.applications().settle();
            throw e;
        }
    }

    private void force(Plan to) {
        try {
            if (!stopped) {
                step(to, Moving.REGARDLESS, Set.of());
                core.parts().finish();
            }
        } catch (ChangeException e) {
            LOG.error("Going back failed: {}", e.getMessage());
        }
    }

    private void step(Plan to, Moving manner, Set<String> changing) throws ChangeException {
        Map<String, Applications.Survey> before =
                manner == Moving.STRICTLY ? core.applications().survey() : Map.of();
        core.applications().leave(to);
        boolean rewired = !to.connectsAs(target) || !to.connectsAs(plan);
        target = to;
        core.parts().move(to, manner, changing);
        plan = to;
        if (rewired) {
            publish(to);
        }
        core.applications().arrive(to, before);
    }

    private void publish(Plan to) {
        List<Handle<?>> handles = handles(to);
        core.failSafe().guard(OutputHandle.among(handles));
        watchdogs = handles.stream()
                .filter(handle -> !Objects.requireNonNull(
                                to.parts().get(handle.spec().part()))
                        .lazy())
                .filter(Watchdog.class::isInstance)
                .map(Watchdog.class::cast)
                .toList();
        core.publisher().publish(handles, to.names());
    }

    List<Handle<?>> handles(Plan of) {
        List<Handle<?>> handles = new ArrayList<>();
        for (PartSpec device : of.parts().values()) {
            for (PortSpec port : device.ports()) {
                core.rack().handle(port.name()).ifPresent(handles::add);
            }
        }
        return handles;
    }

    /** Returns the outputs of the plan in force. */
    List<OutputHandle<?>> outputs() {
        return OutputHandle.among(handles(plan));
    }

    /** A disk that hangs must not hold up the stop. */
    private void save() {
        try {
            core.rack().workers().within(core.rack().timeouts().call(), "saving the lasting values", () -> {
                core.rack().memories().saveRoutinely();
                return true;
            });
        } catch (ChangeException e) {
            LOG.warn("{}", e.getMessage());
        }
    }

    /** Stops the applications, sets the safe values and closes the devices. It does not wait for a move to end. */
    synchronized void stop() {
        if (!stopped) {
            stopped = true;
            watchdogs = List.of();
            core.applications().leave(Plan.NONE);
            core.failSafe().guard(List.of());
            core.parts().shutDown();
            save();
        }
    }
}
