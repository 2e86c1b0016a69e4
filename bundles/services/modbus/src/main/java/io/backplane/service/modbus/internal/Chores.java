package io.backplane.service.modbus.internal;

import io.backplane.driver.DeviceContext;
import io.backplane.driver.Step;
import io.backplane.port.HardwareException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a device does unasked, each at its own interval. With none, the device has no step and so no thread. */
final class Chores implements Step {
    private static final class Chore {
        final Runnable work;
        final Duration interval;
        long countdown;

        @Nullable
        String trouble;

        Chore(Runnable work, Duration interval) {
            this.work = work;
            this.interval = interval;
        }
    }

    private final DeviceContext context;
    private final List<Chore> chores = new ArrayList<>();
    private Duration shortest = Duration.ofDays(1);

    Chores(DeviceContext context) {
        this.context = context;
    }

    void add(Runnable work, Duration interval) {
        chores.add(new Chore(work, interval));
        shortest = interval.compareTo(shortest) < 0 ? interval : shortest;
    }

    void start() {
        if (!chores.isEmpty()) {
            context.every(shortest, this);
        }
    }

    @Override
    public void run(double seconds) {
        String trouble = null;
        for (int i = 0; i < chores.size(); i++) {
            Chore chore = chores.get(i);
            if (--chore.countdown <= 0) {
                chore.countdown = chore.interval.toNanos() / shortest.toNanos();
                attempt(chore);
            }
            trouble = trouble == null ? chore.trouble : trouble;
        }
        context.setDegraded(trouble);
    }

    /** A slave that answers, however badly, is not reopened for one point. */
    private static void attempt(Chore chore) {
        try {
            chore.work.run();
            chore.trouble = null;
        } catch (HardwareException e) {
            switch (e.kind()) {
                case BAD_DATA, BUSY, INVALID, UNSUPPORTED -> chore.trouble = e.getMessage();
                default -> throw e;
            }
        }
    }
}
