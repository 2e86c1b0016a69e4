package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.Faults;
import io.backplane.core.internal.plan.PartSpec;
import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Admits callers to a device while it is open, has them wait while it changes, and turns them away otherwise. */
final class Entrance {
    /** How often a waiting caller looks whether the gate has been replaced. */
    private static final long SLICE = 250_000_000;

    private final String device;
    private final Rack rack;
    private final Runnable wanted;
    private volatile Gate gate;
    private volatile Phase phase = Phase.IDLE;
    private volatile String cause = "";
    private volatile long since;

    /** {@code wanted} is run for a caller who waits, and has the device opened without delay. */
    Entrance(PartSpec part, Rack rack, Runnable wanted) {
        this.device = part.name();
        this.rack = rack;
        this.wanted = wanted;
        this.gate = new Gate(device, !part.isDevice(), null);
    }

    Gate gate() {
        return gate;
    }

    void replaceGate(@Nullable Session session) {
        gate = new Gate(device, gate.isApplication(), session);
    }

    /** Names the platform's own call that is under way, for its caller. */
    String chore() {
        return gate.isVerifying() ? "check" : "step";
    }

    Phase phase() {
        return phase;
    }

    /** Returns why the device is not open, or nothing. */
    String cause() {
        return cause;
    }

    synchronized void set(Phase next, String why) {
        if (next != phase) {
            since = System.nanoTime();
        }
        cause = why;
        phase = next;
        notifyAll();
    }

    /** Returns why the open part cannot do its job, if it has said so. */
    Optional<String> complaint() {
        return Optional.ofNullable(phase == Phase.OPEN ? gate.session() : null).map(Session::degraded);
    }

    /** Returns the phase as users see it. A part that is {@code swapping} counts as up, since callers only wait. */
    State state(boolean swapping) {
        Phase now = phase;
        if (now == Phase.OPEN || (now == Phase.CHANGING && swapping)) {
            return complaint().isPresent() ? State.DEGRADED : State.UP;
        }
        return now == Phase.IDLE ? State.IDLE : isShut() ? State.FAILED : State.STARTING;
    }

    /** Returns whether calls are being refused. */
    boolean isShut() {
        Phase now = phase;
        return now == Phase.FAILED
                || now == Phase.REMOVED
                || (now == Phase.AWAY
                        && System.nanoTime() - since > rack.timeouts().gap());
    }

    /**
     * Acquires the gate of the open device.
     *
     * @param patience how long to wait for other callers; waiting for a swap does not count
     */
    Gate acquire(Caller caller, long patience) {
        Gate first = gate;
        if (admit(first, caller, 0)) {
            return first;
        }
        caller.setWaiting(true);
        try {
            return await(caller, patience);
        } finally {
            caller.setWaiting(false);
        }
    }

    /** Acquires the gate in any phase, or returns null when it stays in use. */
    @Nullable
    Gate seize(long patience) {
        long end = System.nanoTime() + patience;
        do {
            Gate seen = gate;
            if (seen.acquire(Caller.current(), SLICE)) {
                if (seen == gate) {
                    return seen;
                }
                seen.release();
            }
        } while (System.nanoTime() - end < 0);
        return null;
    }

    private boolean admit(Gate seen, Caller caller, long nanos) {
        if (phase != Phase.OPEN || !seen.acquire(caller, nanos)) {
            return false;
        }
        if (seen == gate && phase == Phase.OPEN && seen.session() != null) {
            return true;
        }
        seen.release();
        return false;
    }

    private Gate await(Caller caller, long patience) {
        long start = System.nanoTime();
        long queued = 0;
        while (true) {
            Gate seen = gate;
            long now = System.nanoTime();
            if (phase == Phase.OPEN) {
                if (admit(seen, caller, Math.min(SLICE, patience - queued))) {
                    return seen;
                }
                if (phase == Phase.OPEN) {
                    queued += System.nanoTime() - now;
                    if (queued >= patience) {
                        throw new HardwareException(
                                Kind.BUSY,
                                device + ": still in use by " + seen.holderName() + " after " + Faults.time(patience));
                    }
                }
            } else if (isShut() || seen.isMine()) {
                throw new HardwareException(
                        Kind.GONE, device + ": " + (cause.isEmpty() ? "it is being reopened" : cause));
            } else if (phase == Phase.IDLE) {
                wanted.run();
            } else if (now - start > rack.timeouts().open() + rack.timeouts().gap()) {
                throw new HardwareException(
                        Kind.TIMEOUT, device + ": still not open after " + Faults.time(now - start));
            } else {
                wanted.run();
                awaitChange();
            }
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The loop is in await.
    private synchronized void awaitChange() {
        boolean interrupted = Thread.interrupted();
        try {
            if (phase == Phase.CHANGING || phase == Phase.AWAY) {
                wait(50);
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
