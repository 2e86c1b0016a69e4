package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.Faults;
import io.backplane.driver.Device;
import io.backplane.port.Port;
import io.backplane.port.Subscription;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A device from its opening to its closing. All that refers to the driver's classes hangs on this. */
final class Session {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);
    private static final int PROVING_CALLS = 5;
    private static final long PROVING_NANOS = 5_000_000_000L;
    private static final long READER_NANOS = 1_000_000_000L;

    private final String name;
    private final Device device;
    private final SlotContext context;
    private final @Nullable Stepper stepper;
    private final @Nullable Verifier verifier;
    private final Map<Handle<?>, Port> ports = new ConcurrentHashMap<>();
    private final Map<Edges, Subscription> subscriptions = new HashMap<>();
    private final Gate side;
    private final long opened = System.nanoTime();
    private volatile boolean closed;
    private volatile int calls;

    Session(SlotContext context, Device device) {
        this.name = context.name();
        this.context = context;
        this.device = device;
        this.stepper = context.opened();
        this.verifier = context.verifier();
        this.side = new Gate(name, false, null);
    }

    User user() {
        return context.user();
    }

    @Nullable
    Stepper stepper() {
        return stepper;
    }

    void started() {
        context.started();
    }

    void startStepping() {
        if (stepper != null) {
            stepper.start(this);
        }
    }

    /** Runs the device's check, inside the gate. */
    void verify() {
        if (verifier != null) {
            verifier.check();
        }
    }

    /** Starts what is due: a check, or the action for a late step. */
    void watch(long now) {
        if (verifier != null) {
            verifier.watch(this, now);
        }
        if (stepper != null) {
            stepper.watch(now);
        }
    }

    /** Returns why the part cannot do its job, if it has said so. */
    @Nullable
    String degraded() {
        return context.degraded();
    }

    /** Takes away its steps and its handles. Runs no foreign code. */
    void revoke() {
        if (stepper != null) {
            stepper.stop();
        }
        user().end();
    }

    Device device() {
        return device;
    }

    /** Returns the driver's ports that are in use, by their handles. */
    Map<Handle<?>, Port> ports() {
        return ports;
    }

    Map<Edges, Subscription> subscriptions() {
        return subscriptions;
    }

    /** Returns the gate for serial reads, which run beside other calls. */
    Gate side() {
        return side;
    }

    boolean isClosed() {
        return closed;
    }

    void countCall() {
        int before = calls;
        if (before < PROVING_CALLS) {
            calls = before + 1;
        }
    }

    /** Notes that it has been open for a whole interval between checks, so that reopening it makes no tight loop. */
    void lastedUntilCheck() {
        calls = PROVING_CALLS;
    }

    /** Returns whether it has worked for long enough that its failure is a new one, not the last one again. */
    boolean hasProved() {
        return calls >= PROVING_CALLS || System.nanoTime() - opened > PROVING_NANOS;
    }

    /** Closes the device, and returns what went wrong in that, if anything. */
    @Nullable
    String close() {
        boolean quiet = side.acquire(Caller.current(), READER_NANOS);
        closed = true;
        if (quiet) {
            side.release();
        }
        ports.keySet().forEach(Handle::unplug);
        try {
            device.close();
            return null;
        } catch (Throwable e) {
            String cause = "its driver failed in close: " + Faults.describe(e);
            LOG.warn("{}: {}", name, cause);
            return cause;
        } finally {
            revoke();
        }
    }
}
