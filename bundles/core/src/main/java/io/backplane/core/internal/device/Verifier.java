package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.Faults;
import io.backplane.port.HardwareException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the check with which one opening of a device finds out that its chip has lost what it was told. */
final class Verifier {
    private static final Logger LOG = LoggerFactory.getLogger(Verifier.class);

    private final Slot slot;
    private final Rack rack;
    private final Runnable check;
    private volatile long last;
    private volatile boolean pending;

    Verifier(Slot slot, Rack rack, Runnable check) {
        this.slot = slot;
        this.rack = rack;
        this.check = check;
        this.last = rack.now();
    }

    /** Runs the check, inside the gate. A bus that is in use says nothing about the chip. */
    void check() {
        try {
            check.run();
        } catch (HardwareException e) {
            if (e.kind() != HardwareException.Kind.BUSY) {
                throw e;
            }
        }
    }

    /** Queues a check, if one is due. It shares its bus's lane with the samples, so a loop waits for at most one. */
    void watch(Session session, long now) {
        if (!pending
                && now - last >= rack.timeouts().verify()
                && slot.entrance().phase() == Phase.OPEN) {
            pending = true;
            last = now;
            rack.lanes().submit(rack.busOf(slot), () -> visit(session));
        }
    }

    private void visit(Session session) {
        try {
            Gate gate =
                    slot.entrance().acquire(Caller.current(), rack.timeouts().call());
            gate.begin(null, "verify", rack.timeouts().call());
            try {
                if (gate.session() == session) {
                    session.lastedUntilCheck();
                    check();
                }
            } catch (Throwable e) {
                slot.broke(session, null, Faults.describe(e));
            } finally {
                gate.leave();
            }
        } catch (HardwareException e) {
            LOG.debug("A check is left out: {}", e.getMessage());
        } finally {
            pending = false;
        }
    }
}
