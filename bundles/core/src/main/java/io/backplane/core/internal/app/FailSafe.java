package io.backplane.core.internal.app;

import io.backplane.core.internal.device.Handle;
import io.backplane.core.internal.device.OutputHandle;
import io.backplane.core.internal.device.Rack;
import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes each output to its safe value once nothing has been in control of it for its {@code hold}. */
public final class FailSafe {
    private static final Logger LOG = LoggerFactory.getLogger(FailSafe.class);
    private static final long RETRY = 1_000_000_000;

    private static final class Guard {
        private final OutputHandle<?> output;
        /** The bundles outside the wiring that hold the output's service. */
        private final Set<Long> holders = ConcurrentHashMap.newKeySet();
        /** Whether anything has been its user. An output that is only driven by hand stays as it is. */
        private volatile boolean armed;
        /** Whether the safe value has been set since something was last in control. */
        private volatile boolean tripped;

        private volatile boolean setting;
        private volatile long due;
        private volatile boolean counting;

        Guard(OutputHandle<?> output) {
            this.output = output;
        }
    }

    private final Rack rack;
    private final Applications applications;
    private final Heartbeats heartbeats;
    private final Map<Handle<?>, Guard> guards = new ConcurrentHashMap<>();
    private volatile boolean handingOver;

    /** Starts with no outputs. */
    public FailSafe(Rack rack, Applications applications, Heartbeats heartbeats) {
        this.rack = rack;
        this.applications = applications;
        this.heartbeats = heartbeats;
    }

    /** Guards these outputs from now on. */
    public void guard(List<OutputHandle<?>> outputs) {
        outputs.forEach(output -> guards.computeIfAbsent(output, key -> new Guard(output)));
        guards.keySet().retainAll(new HashSet<>(outputs));
    }

    /** Hears that a bundle outside the wiring has got or given up a port's service. */
    public void setHeld(Handle<?> handle, long bundle, boolean held) {
        Guard guard = guards.get(handle);
        if (guard != null && held) {
            guard.holders.add(bundle);
            guard.armed = true;
            guard.tripped = false;
        } else if (guard != null) {
            guard.holders.remove(bundle);
        }
    }

    /** Says whether bundles outside the wiring are being swapped, so that their outputs are not given up meanwhile. */
    public void setHandingOver(boolean handingOver) {
        this.handingOver = handingOver;
    }

    void watch() {
        long now = System.nanoTime();
        for (Guard guard : guards.values()) {
            if (!guard.output.spec().hasSafeValue()) {
                continue;
            }
            if (isAttended(guard)) {
                guard.counting = false;
                guard.tripped = false;
            } else if (!guard.armed || guard.tripped) {
                guard.counting = false;
            } else if (!guard.counting) {
                guard.counting = true;
                guard.due = now + guard.output.spec().hold().toNanos();
            } else if (now - guard.due >= 0 && !guard.setting) {
                guard.setting = true;
                rack.workers().execute(() -> trip(guard));
            }
        }
    }

    /** A user that does not check in, such as a remote control, cannot stand in for a loop that has died. */
    private boolean isAttended(Guard guard) {
        int users = 0;
        int alive = 0;
        boolean looping = false;
        for (AppSlot app : applications.slots()) {
            if (app.spec().controls().contains(guard.output.name())) {
                boolean inControl = app.isInControl();
                users++;
                alive += inControl ? 1 : 0;
                looping |= inControl && app.checksIn();
            }
        }
        for (long bundle : guard.holders) {
            Health health = heartbeats.ofBundle(bundle);
            boolean inControl = health == null || health.state() != State.FAILED;
            users++;
            alive += inControl ? 1 : 0;
            looping |= inControl && health != null;
        }
        if (users > 0) {
            guard.armed = true;
        }
        return users == 0 ? handingOver && !guard.tripped : looping || alive == users;
    }

    private static void trip(Guard guard) {
        try {
            if (!guard.output.makeSafe(() -> guard.counting)) {
                return;
            }
            guard.tripped = true;
            LOG.warn(
                    "No application is in control of {}, so it is at its safe value, {}",
                    guard.output.name(),
                    guard.output.safeText());
        } catch (HardwareException e) {
            guard.due = System.nanoTime() + RETRY;
            LOG.warn("The safe value cannot be set: {}", e.getMessage());
        } finally {
            guard.setting = false;
        }
    }
}
