package io.backplane.app.fancontroller.internal;

import io.backplane.app.Heartbeat;
import io.backplane.driver.Timebase;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** The ports, the supervisor and the clock around a controller. */
final class Enclosure implements Actuator, BinaryOutput, Heartbeat, Timebase {
    final Sensor sensor = Sensor.of(Unit.CELSIUS, () -> {
        this.whileReading.run();
        return this.celsius;
    });
    final Sensor tachometer = Sensor.of(Unit.RPM, () -> this.rpm);
    volatile Runnable whileReading = () -> {};
    volatile double celsius = 30;
    volatile double rpm = 1500;
    volatile double speed = 30;
    volatile boolean alarm;
    volatile boolean fanBroken;
    volatile String trouble;
    volatile boolean closed;
    private long now;

    static Map<String, Object> properties(String... keysAndValues) {
        Map<String, Object> values =
                new HashMap<>(Map.of("sensor", "s", "fan", "f", "setpoint", "30 °C", "alarm-above", "60 °C"));
        for (int i = 0; i < keysAndValues.length; i += 2) {
            values.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        return values;
    }

    FanLoop newLoop(String... keysAndValues) {
        Settings settings = FanApplication.DECLARATION.parse(properties(keysAndValues));
        return new FanLoop("cooling", settings, new FanLoop.Ports(sensor, this, this, tachometer), this, this);
    }

    @Override
    public void set(double percent) {
        if (fanBroken) {
            throw new HardwareException(HardwareException.Kind.GONE, "no PWM");
        }
        speed = percent;
    }

    @Override
    public void set(boolean on) {
        alarm = on;
    }

    @Override
    public double get() {
        return speed;
    }

    @Override
    public boolean isOn() {
        return alarm;
    }

    @Override
    public void beat() {
        trouble = null;
    }

    @Override
    public void beatDegraded(String cause) {
        trouble = cause;
    }

    @Override
    public void close() {
        closed = true;
    }

    @Override
    public long nanoTime() {
        return now;
    }

    @Override
    public void sleep(Duration time) {
        now += time.toNanos();
    }
}
