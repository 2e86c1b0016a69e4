package io.backplane.core.internal.app;

import io.backplane.app.Heartbeat;
import io.backplane.app.Supervisor;
import io.backplane.core.internal.device.Rack;
import io.backplane.core.internal.plan.Faults;
import io.backplane.platform.State;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The loops that check in. */
public final class Heartbeats {
    /** One watched loop. */
    final class Loop implements Heartbeat {
        private final String name;
        private final long bundle;
        private final long patience;
        private volatile long last = System.nanoTime();
        private volatile boolean beaten;
        private volatile @Nullable String degraded;

        private Loop(String name, long bundle, long patience) {
            this.name = name;
            this.bundle = bundle;
            this.patience = patience;
        }

        @Override
        public void beat() {
            record(null);
        }

        @Override
        public void beatDegraded(String cause) {
            record(Objects.requireNonNull(cause));
        }

        private void record(@Nullable String cause) {
            degraded = cause;
            last = System.nanoTime();
            beaten = true;
        }

        @Override
        public void close() {
            loops.remove(this);
        }

        /** The first cycle may wait for devices to open, so it is given at least as long as they are. */
        Health health() {
            boolean running = beaten;
            long limit = running ? patience : Math.max(patience, rack.timeouts().open());
            if (System.nanoTime() - last > limit) {
                return new Health(State.FAILED, "its loop has not checked in for more than " + Faults.time(limit));
            }
            String cause = degraded;
            return !running
                    ? new Health(State.STARTING, "")
                    : cause == null ? Health.UP : new Health(State.DEGRADED, cause);
        }
    }

    private final Rack rack;
    private final List<Loop> loops = new CopyOnWriteArrayList<>();

    /** Starts with none. */
    public Heartbeats(Rack rack) {
        this.rack = rack;
    }

    /** Returns the service for one bundle. */
    public Supervisor supervisorFor(long bundle) {
        return (name, patience) -> {
            if (patience.isNegative() || patience.isZero() || patience.toDays() > 365) {
                throw new IllegalArgumentException("patience must be positive and at most a year, not " + patience);
            }
            Loop loop = new Loop(Objects.requireNonNull(name), bundle, patience.toNanos());
            loops.add(loop);
            return loop;
        };
    }

    /** Ends the loops of a bundle that has stopped. */
    public void endBundle(long bundle) {
        loops.removeIf(loop -> loop.bundle == bundle);
    }

    void end(String name) {
        loops.removeIf(loop -> loop.name.equals(name));
    }

    /** Returns the worst health among the loops of a name, or null if there are none. */
    @Nullable
    Health of(String name) {
        Health worst = null;
        for (Loop loop : loops) {
            worst = loop.name.equals(name) ? loop.health().orWorse(worst) : worst;
        }
        return worst;
    }

    /** Returns the worst health among the loops of a bundle, or null if there are none. */
    @Nullable
    Health ofBundle(long bundle) {
        Health worst = null;
        for (Loop loop : loops) {
            worst = loop.bundle == bundle ? loop.health().orWorse(worst) : worst;
        }
        return worst;
    }

    /** Returns the names of all loops. */
    Set<String> names() {
        Set<String> names = new LinkedHashSet<>();
        for (Loop loop : loops) {
            names.add(loop.name);
        }
        return names;
    }
}
