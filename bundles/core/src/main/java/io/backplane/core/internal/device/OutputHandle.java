package io.backplane.core.internal.device;

import io.backplane.core.internal.claim.Claimant;
import io.backplane.core.internal.claim.Claims;
import io.backplane.core.internal.plan.PortSpec;
import io.backplane.platform.Claim;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An output, which is driven with the value that follows from its claims. That value is always worked out inside the
 * gate, so whoever drives last drives what is in force. Off and on are 0 and 1.
 */
public abstract class OutputHandle<P extends Port> extends Handle<P> implements Claimable {
    private final Claims claims = new Claims(this::spec);

    /** What the device was last driven with, or told to start at. */
    private volatile double driven = Double.NaN;

    /** Whether the driver that is being opened has asked where to start. */
    private volatile boolean told;

    private volatile boolean swapping;

    /** Whether the output has another master, which gets it back while nothing claims it. */
    private volatile boolean borrowed;

    OutputHandle(Class<P> type, Mount mount) {
        super(type, mount);
        mount.rack().parked(mount.spec()).ifPresent(claims::inherit);
    }

    /** Returns those of some handles that are outputs. */
    public static List<OutputHandle<?>> among(Collection<Handle<?>> handles) {
        List<OutputHandle<?>> outputs = new ArrayList<>();
        for (Handle<?> handle : handles) {
            if (handle instanceof OutputHandle<?> output) {
                outputs.add(output);
            }
        }
        return outputs;
    }

    abstract void drive(P port, double value);

    abstract double readBack(P port);

    private double number(Object value) {
        return PortSpec.number(spec().info().kind(), value);
    }

    /** Returns the claims themselves, for enlisting and supervising claimants. */
    public final Claims ledger() {
        return claims;
    }

    @Override
    public final List<Claim> claims() {
        return claims.list(System.nanoTime());
    }

    @Override
    public final void write(User user, Object value) {
        command(user, number(value));
    }

    /** Makes a demand or a plain write. */
    final void command(User user, double value) {
        Claimant claimant = user.demander();
        long falls = claimant == null ? claims.falls() : 0;
        String caller = caller().device();
        Gate gate = enter("set");
        try {
            // The user may have ended during the wait.
            user.check(name());
            if (claimant != null) {
                demand(gate.open(), caller, claimant, value);
                return;
            }
            String obstacle = claims.obstacle(falls, rack().now());
            if (obstacle != null) {
                throw refusal(HardwareException.Kind.BUSY, obstacle);
            }
            put(gate.open(), caller, value);
            claims.write(user.name(), value, falls, rack().now());
            if (isBehind()) {
                put(gate.open(), caller, claims.value());
            }
        } finally {
            gate.leave();
        }
    }

    private void demand(Session session, String caller, Claimant claimant, double value) {
        double before = claims.demand(claimant, value, rack().now());
        try {
            put(session, caller, claims.value());
        } catch (HardwareException e) {
            // A value that the driver refuses must not be what it is reopened with.
            claims.demand(claimant, before, rack().now());
            throw e;
        }
    }

    /** Claims the output by hand for a time. If it cannot be driven, no claim is left, unless it has members to follow. */
    public final void hold(String owner, Object value, Duration time) {
        if (isGroupThatIsDown()) {
            long now = System.nanoTime();
            claims.hold(owner, number(value), now, now + time.toNanos());
            return;
        }
        Gate gate = enter("set");
        try {
            Session session = gate.open();
            long now = System.nanoTime();
            if (Double.isNaN(claims.value())) {
                claims.startAt(call("get", 0, (port, open) -> readBack(port)), now);
            }
            Runnable undo = claims.hold(owner, number(value), now, now + time.toNanos());
            try {
                put(session, "", claims.value());
            } catch (HardwareException e) {
                undo.run();
                throw e;
            }
        } finally {
            gate.leave();
        }
    }

    private boolean isGroupThatIsDown() {
        return !spec().members().isEmpty() && slot().entrance().isShut();
    }

    @Override
    public final boolean releaseClaims() {
        boolean held = claims.release();
        try {
            if (held && !isGroupThatIsDown()) {
                catchUp();
            }
            return held;
        } catch (HardwareException e) {
            throw refusal(e.kind(), "it is released, and will follow when its device works again: " + e.getMessage());
        }
    }

    final void stepped(Claimant claimant) {
        if (claims.stepped(claimant) && isBehind()) {
            catchUp();
        }
    }

    /** Returns whether the claims ask for another value than the device has been given. */
    public final boolean isBehind() {
        if (isOwed()) {
            return !Double.isNaN(driven);
        }
        double wanted = claims.value();
        return !Double.isNaN(wanted) && wanted != driven;
    }

    /** Drives the value that is in force. */
    public final void catchUp() {
        Gate gate = enter("set");
        try {
            Session session = gate.open();
            if (isOwed()) {
                try {
                    handBack(session);
                } catch (Throwable e) {
                    throw failed(session, e);
                }
            } else {
                put(session, "", claims.value());
            }
        } finally {
            gate.leave();
        }
    }

    /** Returns whether it has another master, even if its device has not been opened. */
    public final boolean isBorrowed() {
        return !isSevered() && slot().spec().isPresent() && slot().spec().borrowsOutputs();
    }

    /** Returns whether it comes from the profile, and the wiring has neither a use nor a value for it. */
    public final boolean isSpare() {
        return !isSevered() && slot().spec().lazy() && users().isEmpty() && Double.isNaN(claims.lastValue());
    }

    /** Returns whether it is for its other master to drive. */
    final boolean isOwed() {
        return borrowed && claims.isVacant();
    }

    /** Ends what people have written, so that a borrowed output goes back unless a loop or an alarm has it. */
    public final void withdraw() {
        claims.release();
        claims.vacate(true);
        catchUp();
    }

    private void handBack(Session session) {
        markUsed();
        release(session);
        claims.vacate(false);
        driven = Double.NaN;
    }

    /** Sets the safe value. If that fails, the device still starts at it when it is reopened. */
    public final void makeSafe() {
        startSafe();
        Gate gate = acquire(rack().timeouts().call());
        try {
            startSafe();
            catchUp();
        } finally {
            gate.release();
        }
    }

    /** Has the device start at the safe value the next time it is opened. */
    public final void startSafe() {
        if (!Double.isNaN(claims.safe())) {
            claims.makeSafe(System.nanoTime());
        }
    }

    /** Returns the safe value as it would be written in a wiring. */
    public final String safeText() {
        return text(claims.safe());
    }

    /** Returns what {@link #makeSafe} leaves it at, and the alarm that is why, if one is. */
    public final String restText() {
        return text(claims.lastValue())
                + claims().stream()
                        .limit(1)
                        .filter(claim -> claim.level() == Claim.Level.ALARM)
                        .map(claim -> " by the alarm " + claim.owner())
                        .collect(Collectors.joining());
    }

    private String text(double value) {
        return spec().text(
                        spec().info().kind().form() == PortKind.Form.SWITCH ? (Object) (value != 0) : (Object) value);
    }

    private void put(Session session, String caller, double value) {
        if (Double.isNaN(value)) {
            return;
        }
        long start = rack().taps().start();
        try {
            drive(port(session), value);
        } catch (Throwable e) {
            HardwareException failure = failed(session, e);
            rack().taps().output(name(), caller, value, start, failure);
            throw failure;
        }
        if (value != driven) {
            driven = value;
            changed();
        }
        rack().taps().output(name(), caller, value, start, null);
    }

    /** Leaves the hardware at the safe value, inside the gate. A successor on other pins starts as claimed. */
    final void leaveSafe(Session session) {
        double value = claims.lastValue();
        if (!Double.isNaN(value)) {
            long start = rack().taps().start();
            drive(port(session), value);
            driven = value;
            rack().taps().output(name(), "", value, start, null);
        } else if (borrowed) {
            handBack(session);
        }
    }

    final double startValue(double initial) {
        claims.startAt(initial, System.nanoTime());
        // A claim that ends during a swap is followed after it, so that the successor is not blamed for the move.
        double value = swapping && !Double.isNaN(driven) ? driven : claims.value();
        driven = value;
        told = true;
        return value;
    }

    /** Hears that the device is about to be opened. */
    final void opening(boolean swap, boolean borrows) {
        borrowed = borrows;
        swapping = swap;
        told = false;
    }

    /** Gives a driver that has not asked where to start the value that is in force, inside the gate. */
    final void opened(Session session) {
        double value = claims.value();
        if (isOwed()) {
            handBack(session);
        } else if (!told && !Double.isNaN(value)) {
            drive(port(session), value);
            driven = value;
        }
    }

    @Override
    final double[] tryOut(P port) {
        return new double[] {readBack(port)};
    }
}
