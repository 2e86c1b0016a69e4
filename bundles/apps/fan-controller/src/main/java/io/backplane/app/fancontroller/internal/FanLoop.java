package io.backplane.app.fancontroller.internal;

import io.backplane.app.Heartbeat;
import io.backplane.driver.Timebase;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import io.backplane.setting.Settings;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the controller does in a cycle. One thread calls {@link #cycle}, and another {@link #guard}. */
final class FanLoop {
    private static final Logger LOG = LoggerFactory.getLogger(FanLoop.class);
    private static final String STALE = "the sensor is stale";
    private static final String STALLED = "the fan has stalled";

    /** The ports of one entry in the wiring. */
    record Ports(
            Sensor sensor,
            Actuator fan,
            @Nullable BinaryOutput alarm,
            @Nullable Sensor tachometer) {}

    private final String name;
    private final Ports ports;
    private final Heartbeat heartbeat;
    private final Timebase time;
    private final PiLaw law;
    private final double setpoint;
    private final double alarmAbove;
    private final double hysteresis;
    private final double stallBelow;
    private final long intervalNanos;
    private final long staleNanos;
    private final long stallNanos;

    private boolean started;
    private boolean adopted;
    private boolean hot;
    private double speed;
    private long lastCycle;
    private long lastTurning;
    private boolean degraded;
    private volatile long readingSince;
    private volatile boolean reading;
    private volatile boolean stopped;

    FanLoop(String name, Settings settings, Ports ports, Heartbeat heartbeat, Timebase time) {
        this.name = name;
        this.ports = ports;
        this.heartbeat = heartbeat;
        this.time = time;
        law = new PiLaw(settings);
        setpoint = settings.get(FanApplication.SETPOINT);
        alarmAbove = settings.find(FanApplication.ALARM_ABOVE).orElse(Double.POSITIVE_INFINITY);
        hysteresis = settings.get(FanApplication.HYSTERESIS);
        stallBelow = settings.get(FanApplication.STALL_BELOW);
        intervalNanos = settings.get(FanApplication.INTERVAL).toNanos();
        staleNanos = settings.get(FanApplication.STALE_AFTER).toNanos();
        stallNanos = settings.get(FanApplication.STALL_AFTER).toNanos();
    }

    void cycle() {
        if (!started) {
            takeOver();
        }
        String trouble = checkRotation();
        double target = PiLaw.FULL;
        try {
            double celsius = measure();
            if (isOverdue()) {
                trouble = STALE;
            } else {
                hot = celsius > (hot ? alarmAbove - hysteresis : alarmAbove);
                target = hot || trouble != null ? PiLaw.FULL : control(celsius - setpoint);
            }
        } catch (HardwareException e) {
            trouble = "the sensor failed: " + e.getMessage();
        }
        lastCycle = time.nanoTime();
        speed = target;
        apply(target, hot, trouble);
    }

    /** Acts for a cycle that is stuck in the sensor. */
    synchronized void guard() {
        if (reading && isOverdue()) {
            apply(PiLaw.FULL, true, STALE);
        }
    }

    /** Lets no later cycle move an output, not even one that is waiting for the sensor now. */
    void stop() {
        stopped = true;
    }

    /** Reads from the outputs what a predecessor knew: the speed, and whether an alarm has yet to end. */
    private void takeOver() {
        started = true;
        boolean alarmed = false;
        try {
            speed = ports.fan().get();
            alarmed = ports.alarm() != null ? ports.alarm().isOn() : speed >= PiLaw.FULL;
        } catch (HardwareException e) {
            speed = PiLaw.FULL;
        }
        hot = alarmed;
        lastTurning = time.nanoTime() - (alarmed && speed >= PiLaw.FULL ? stallNanos : 0);
    }

    private double measure() {
        readingSince = time.nanoTime();
        reading = true;
        try {
            double celsius = ports.sensor().read();
            if (!Double.isFinite(celsius)) {
                throw new HardwareException(HardwareException.Kind.BAD_DATA, "it read " + celsius);
            }
            return celsius;
        } finally {
            reading = false;
        }
    }

    private boolean isOverdue() {
        return time.nanoTime() - readingSince > staleNanos;
    }

    private double control(double error) {
        if (!adopted) {
            adopted = true;
            return law.adopt(speed, error);
        }
        // A pause of the whole process must not count as a long time with this error.
        return law.next(error, Math.min(time.nanoTime() - lastCycle, intervalNanos + staleNanos) / 1e9);
    }

    private @Nullable String checkRotation() {
        if (ports.tachometer() == null) {
            return null;
        }
        try {
            if (ports.tachometer().read() >= stallBelow || speed == 0) {
                lastTurning = time.nanoTime();
                return null;
            }
            return time.nanoTime() - lastTurning >= stallNanos ? STALLED : null;
        } catch (HardwareException e) {
            return "the tachometer failed: " + e.getMessage();
        }
    }

    /** Writes both outputs every time, which takes them back from a safe value or a {@code backplane write}. */
    private synchronized void apply(double percent, boolean overheated, @Nullable String found) {
        if (stopped) {
            return;
        }
        String trouble = found;
        try {
            ports.fan().set(percent);
        } catch (HardwareException e) {
            trouble = "the fan failed: " + e.getMessage();
        }
        try {
            if (ports.alarm() != null) {
                ports.alarm().set(overheated || trouble != null);
            }
        } catch (HardwareException e) {
            trouble = trouble != null ? trouble : "the alarm failed: " + e.getMessage();
        }
        if (trouble == null) {
            heartbeat.beat();
        } else {
            heartbeat.beatDegraded(trouble);
        }
        if (degraded != (trouble != null)) {
            degraded = !degraded;
            LOG.info("{}: {}", name, degraded ? trouble : "back in control");
        }
    }
}
