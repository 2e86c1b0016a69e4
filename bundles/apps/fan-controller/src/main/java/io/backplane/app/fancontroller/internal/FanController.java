package io.backplane.app.fancontroller.internal;

import io.backplane.app.Application;
import io.backplane.app.Heartbeat;
import io.backplane.app.Supervisor;
import io.backplane.driver.Timebase;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Sensor;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;

/** Runs one {@link FanLoop} for an entry in the wiring. */
@Component(configurationPid = FanApplication.ID, configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class FanController {
    /** Until the wiring points an optional reference at a port, it must not take just any. */
    private static final String NO_PORT = "(!(name=*))";

    private static final long STOP_MILLIS = 500;

    private final Heartbeat heartbeat;
    private final FanLoop loop;
    private final List<Thread> threads;
    private volatile boolean running = true;

    @Activate
    public FanController(
            Map<String, Object> properties,
            @Reference(name = "supervisor") Supervisor supervisor,
            @Reference(name = "sensor", target = NO_PORT) Sensor sensor,
            @Reference(name = "fan", target = NO_PORT) Actuator fan,
            @Reference(name = "alarm", target = NO_PORT, cardinality = ReferenceCardinality.OPTIONAL) @Nullable
                    BinaryOutput alarm,
            @Reference(name = "tachometer", target = NO_PORT, cardinality = ReferenceCardinality.OPTIONAL) @Nullable
                    Sensor tachometer) {
        String name = String.valueOf(properties.getOrDefault(Application.NAME, FanApplication.ID));
        Settings settings = FanApplication.DECLARATION.parse(properties);
        Duration interval = settings.get(FanApplication.INTERVAL);
        Duration staleAfter = settings.get(FanApplication.STALE_AFTER);
        Duration guardInterval = staleAfter.dividedBy(4).plusMillis(1);
        heartbeat = supervisor.watch(
                name, interval.plus(staleAfter).plus(guardInterval).plusSeconds(1));
        loop = new FanLoop(
                name, settings, new FanLoop.Ports(sensor, fan, alarm, tachometer), heartbeat, Timebase.SYSTEM);
        threads = List.of(
                new Thread(() -> repeat(loop::cycle, interval.toNanos()), name),
                new Thread(() -> repeat(loop::guard, guardInterval.toNanos()), name + "-guard"));
    }

    @Activate
    void activate() {
        for (Thread thread : threads) {
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Leaves the outputs as they are: a successor adopts them, or else the platform makes them safe. */
    @Deactivate
    void deactivate() throws InterruptedException {
        running = false;
        loop.stop();
        threads.forEach(LockSupport::unpark);
        try {
            for (Thread thread : threads) {
                // An interrupt would fail a healthy transfer, so only a thread that is stuck gets one.
                thread.join(STOP_MILLIS);
                thread.interrupt();
            }
        } finally {
            heartbeat.close();
        }
    }

    /** Keeps a fixed rate and skips the cycles that it has missed. An executor would allocate on every wait. */
    private void repeat(Runnable step, long periodNanos) {
        long due = System.nanoTime();
        while (running) {
            long early = due - System.nanoTime();
            if (early > 0) {
                LockSupport.parkNanos(early);
            } else {
                step.run();
                due += periodNanos * (1 + -early / periodNanos);
            }
        }
    }
}
