package io.backplane.core.internal.device;

import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import java.util.function.BooleanSupplier;

/** An output, which has a last commanded value and may have a safe one. Off and on are 0 and 1. */
public abstract class OutputHandle<P extends Port> extends Handle<P> {
    private volatile double commanded = Double.NaN;

    OutputHandle(Class<P> type, Socket socket) {
        super(type, socket);
    }

    abstract void drive(P port, double value);

    /**
     * Sets the safe value, and returns whether it did. If that fails, the device still starts at it when it is reopened.
     *
     * @param stillDue is asked once the device is free, since an application may have come back during the wait
     */
    public final boolean makeSafe(BooleanSupplier stillDue) {
        startSafe();
        Gate gate = acquire(rack().timeouts().call());
        try {
            boolean due = stillDue.getAsBoolean();
            if (due) {
                command(spec().safe());
            }
            return due;
        } finally {
            gate.release();
        }
    }

    /** Has the device start at the safe value the next time it is opened. */
    public final void startSafe() {
        commanded = spec().safe();
    }

    /** Returns the safe value as it would be written in a wiring. */
    public abstract String safeText();

    final void command(double value) {
        String caller = caller().device();
        Gate gate = enter("set");
        Session session = gate.open();
        long start = rack().taps().start();
        try {
            drive(port(session), value);
            commanded = value;
            rack().taps().output(name(), caller, value, start, null);
        } catch (Throwable e) {
            HardwareException failure = failed(session, e);
            rack().taps().output(name(), caller, value, start, failure);
            throw failure;
        } finally {
            gate.leave();
        }
    }

    /** Leaves the hardware at the safe value, inside the gate. A successor on other pins starts as last commanded. */
    final void leaveSafe(Session session) {
        if (spec().hasSafeValue()) {
            long start = rack().taps().start();
            drive(port(session), spec().safe());
            rack().taps().output(name(), "", spec().safe(), start, null);
        }
    }

    final double startValue(double initial) {
        if (Double.isNaN(commanded)) {
            commanded = initial;
        }
        return commanded;
    }
}
