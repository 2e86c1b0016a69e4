package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.PartSpec;
import io.backplane.port.HardwareException;
import io.backplane.port.PortKind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds a driver's successor to what the driver did: its outputs stay where they are, and its readings are alike. All of
 * it happens inside the gate, so no caller sees a wrong value.
 *
 * <p>A reading that has jumped may be right. So the old driver is asked again, and the new one is refused only if it
 * keeps disagreeing with what the old one says before and after it.
 */
final class Continuity {
    private static final int ROUNDS = 2;
    private static final int SAMPLES = 5;

    /** Callers wait meanwhile, so a slow sensor gives fewer samples. */
    private static final long SAMPLING_NANOS = 100_000_000;

    /** In percent; hardware rounds. */
    private static final double OUTPUT_MARGIN = 1.5;

    private static final String ADVICE = "; if that is meant, say so with --changes ";

    /** Closes what is open, and opens a device with the old or the new driver. */
    interface Reopening {
        Session with(PartSpec spec);
    }

    /** One element of a port's value, with what the successor has given for it. */
    private record Doubt(Handle<?> handle, int element, Span before, List<Double> after) {
        boolean isSettled() {
            return after.stream().anyMatch(before::admits);
        }
    }

    private final PartSpec old;
    private final Map<Handle<?>, double[]> before;
    private final List<Handle<?>> pins;

    /**
     * @param before what the ports that are to be compared gave a moment ago
     * @param pins the line or the channel that must not move while the successor opens, if any
     */
    Continuity(PartSpec old, Map<Handle<?>, double[]> before, List<Handle<?>> pins) {
        this.old = old;
        this.before = before;
        this.pins = pins;
    }

    /** Lets a successor open without being able to move its pin. */
    Session open(Supplier<Session> opening) {
        pins.forEach(pin -> pin.setFrozen(true));
        try {
            return opening.get();
        } finally {
            pins.forEach(pin -> pin.setFrozen(false));
        }
    }

    /** Notes the outputs just before the old driver closes, since a loop may have moved them since the survey. */
    void noteOutputs(@Nullable Session session) {
        for (Handle<?> handle : List.copyOf(before.keySet())) {
            if (handle.spec().isOutput()) {
                try {
                    before.compute(handle, (key, earlier) -> session == null ? null : handle.prove(session));
                } catch (RuntimeException e) {
                    before.remove(handle);
                }
            }
        }
    }

    /**
     * Judges the successor by its first values, and returns the session that it is then open in.
     *
     * @throws HardwareException if it is refused
     */
    Session judge(PartSpec next, Session opened, Map<Handle<?>, double[]> first, Reopening reopening) {
        List<Doubt> doubts = new ArrayList<>();
        before.forEach((handle, was) -> {
            double[] is = first.getOrDefault(handle, was);
            for (int i = 0; i < was.length && was.length == is.length; i++) {
                if (handle instanceof OutputHandle<?> output) {
                    judge(output, was[i], is[i]);
                } else {
                    doubts.add(new Doubt(
                            handle, i, new Span(handle.spec().info().kind(), was[i]), new ArrayList<>(List.of(is[i]))));
                }
            }
        });
        Session session = opened;
        doubts.removeIf(Doubt::isSettled);
        for (int round = 0; round < ROUNDS && !doubts.isEmpty(); round++) {
            try {
                sample(
                        reopening.with(old),
                        doubts,
                        (doubt, value) -> doubt.before().add(value));
            } catch (RuntimeException e) {
                // With no second opinion, a fix must not be kept out by the very driver that it replaces.
                doubts.clear();
            }
            session = open(() -> reopening.with(next));
            sample(session, doubts, (doubt, value) -> doubt.after().add(value));
        }
        if (!doubts.isEmpty()) {
            Doubt doubt = doubts.get(0);
            throw refusal(
                    doubt.handle(),
                    "reads " + text(doubt.handle(), doubt.after().get(0)) + " where the old driver reads "
                            + text(doubt.handle(), doubt.before().middle()));
        }
        return session;
    }

    private static void judge(OutputHandle<?> output, double was, double is) {
        double margin = output.spec().info().kind().form() == PortKind.Form.SWITCH ? 0 : OUTPUT_MARGIN;
        if (!output.isOwed()
                && Math.abs(is - was) > margin
                && !(Math.abs(is - output.ledger().value()) <= margin)) {
            throw refusal(
                    output,
                    "was moved from " + text(output, was) + " to " + text(output, is)
                            + " in open, which must start it at startValue");
        }
    }

    private static void sample(Session session, List<Doubt> doubts, BiConsumer<Doubt, Double> note) {
        long end = System.nanoTime() + SAMPLING_NANOS;
        for (int i = 0; i < SAMPLES && !doubts.isEmpty() && (i == 0 || System.nanoTime() - end < 0); i++) {
            Map<Handle<?>, double[]> values = new HashMap<>();
            doubts.forEach(doubt -> note.accept(
                    doubt, values.computeIfAbsent(doubt.handle(), handle -> handle.prove(session))[doubt.element()]));
            doubts.removeIf(Doubt::isSettled);
        }
    }

    private static String text(Handle<?> handle, double value) {
        return handle.spec()
                .text(
                        handle.spec().info().kind().form() == PortKind.Form.SWITCH
                                ? (Object) (value != 0)
                                : (Object) new BigDecimal(value)
                                        .round(new MathContext(5))
                                        .doubleValue());
    }

    static HardwareException refusal(Handle<?> handle, String what) {
        return refusal(handle.name() + " " + what, handle.name());
    }

    static HardwareException refusal(String what, String name) {
        return new HardwareException(HardwareException.Kind.INVALID, what + ADVICE + name);
    }
}
