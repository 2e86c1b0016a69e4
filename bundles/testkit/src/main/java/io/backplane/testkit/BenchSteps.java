package io.backplane.testkit;

import io.backplane.driver.Step;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Takes the steps of the part on a bench, on fake time. */
final class BenchSteps {
    private final FakeTimebase time;
    private final Map<String, String> alarms = new TreeMap<>();
    private @Nullable Step step;
    private @Nullable Runnable lateAction;
    private @Nullable Runnable check;
    private @Nullable String degraded;
    private long interval;
    private long patience;
    private long began;
    private boolean first;
    private boolean unbroken;
    private boolean punctual;

    BenchSteps(FakeTimebase time) {
        this.time = time;
    }

    /** Forgets the step of a part that has been closed. After a restart, its successor has no last step to count from. */
    void clear(boolean restart) {
        step = null;
        lateAction = null;
        check = null;
        alarms.clear();
        degraded = null;
        unbroken &= !restart;
    }

    void every(Duration period, Step next) {
        Conformance.require(step == null, "a part has one step");
        Conformance.require(
                period.toMillis() >= 1 && period.compareTo(Duration.ofDays(1)) <= 0,
                "an interval is from 1 ms to a day");
        interval = period.toNanos();
        step = next;
        first = true;
    }

    void whenLate(Duration limit, Runnable action) {
        patience = limit.toNanos();
        lateAction = action;
    }

    void verifyWith(Runnable action) {
        Conformance.require(check == null, "a device has one check");
        check = action;
    }

    void verify() {
        if (check != null) {
            check.run();
        }
    }

    void setDegraded(@Nullable String cause) {
        degraded = cause;
    }

    Optional<String> degraded() {
        return Optional.ofNullable(degraded);
    }

    void setAlarm(String name, @Nullable String cause) {
        alarms.compute(name, (key, before) -> cause);
    }

    Map<String, String> alarms() {
        return Map.copyOf(alarms);
    }

    boolean hasStep() {
        return step != null;
    }

    /** Returns the nanoseconds until the next step is due. */
    long untilDue() {
        return first ? 0 : Math.max(0, began + interval - time.nanoTime());
    }

    /** Waits until the next step is due, and takes it. */
    void take() {
        if (step == null) {
            throw new AssertionError("the part has no step");
        }
        time.sleep(Duration.ofNanos(untilDue()));
        double seconds = unbroken ? (time.nanoTime() - began) / 1e9 : 0;
        began = time.nanoTime();
        first = false;
        unbroken = false;
        punctual = true;
        try {
            step.run(seconds);
            unbroken = true;
        } finally {
            punctual = false;
        }
    }

    /** Lets time pass within a call, and runs the action for a late step when that is due. */
    void spend(Duration delay) {
        time.sleep(delay);
        if (punctual && lateAction != null && time.nanoTime() - began > patience) {
            punctual = false;
            lateAction.run();
        }
    }
}
