package io.backplane.driver.tachometer.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Subscription;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** The speed of a fan or a shaft, from the times of the edges on a GPIO line. */
@Component
@Names("tachometer")
public final class TachometerDriver implements Driver {
    static final Setting<Integer> PULSES =
            Setting.integer("pulses", 1, 1000, "The pulses in one revolution").orElse("2");
    private static final Setting<String> PIN = Setting.port("pin", GpioLine.class, "The GPIO line");
    private static final Setting<GpioConfig.Bias> BIAS = Setting.choice(
                    "bias", GpioConfig.Bias.class, "The line's internal resistor; a fan's output is an open collector")
            .orElse("pull-up");
    private static final Setting<Duration> DEBOUNCE = Setting.duration(
                    "debounce", Duration.ZERO, Duration.ofSeconds(1), "How long a level must last to count")
            .orElse("0 ms");
    private static final Setting<Duration> STOPPED_AFTER = Setting.duration(
                    "stopped-after",
                    Duration.ofMillis(10),
                    Duration.ofMinutes(1),
                    "How long without an edge means 0 rpm")
            .orElse("1 s");

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "The speed of a fan, from its pulses on a GPIO line", PIN, PULSES, BIAS, DEBOUNCE, STOPPED_AFTER);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("speed", Unit.RPM);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        GpioLine line = context.port(PIN, GpioLine.class);
        line.configure(new GpioConfig(GpioConfig.Mode.INPUT, settings.get(BIAS), settings.get(DEBOUNCE)), false);
        long patience = settings.get(STOPPED_AFTER).toNanos();
        EdgeTimer timer =
                new EdgeTimer(settings.get(PULSES), patience, context.time().nanoTime());
        return new Tachometer(timer, line.listen(timer), context.time(), context.kept(Tachometer.KEPT), patience);
    }

    private static final class Tachometer implements Device, Sensor {
        /** The latest reading and the time until which it may stand in for a successor's first. */
        private static final int SPEED = 0;

        private static final int VALID_UNTIL = 1;
        private static final int KEPT = 2;

        private static final Duration POLL = Duration.ofMillis(2);
        private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);

        private final EdgeTimer timer;
        private final Subscription edges;
        private final Timebase time;
        private final long[] kept;
        private final long patienceNanos;

        Tachometer(EdgeTimer timer, Subscription edges, Timebase time, long[] kept, long patienceNanos) {
            this.timer = timer;
            this.edges = edges;
            this.time = time;
            this.kept = kept;
            this.patienceNanos = patienceNanos;
        }

        @Override
        public Port port(String name) {
            return this;
        }

        @Override
        public double read() {
            long start = time.nanoTime();
            double rpm = timer.rpm(start);
            if (Double.isNaN(rpm) && kept[VALID_UNTIL] != 0 && kept[VALID_UNTIL] - start > 0) {
                return Double.longBitsToDouble(kept[SPEED]);
            }
            while (Double.isNaN(rpm)) {
                if (time.nanoTime() - start > LONGEST_WAIT.toNanos()) {
                    throw new HardwareException(
                            HardwareException.Kind.BAD_DATA, "no whole pulse has been timed yet; read again");
                }
                time.sleep(POLL);
                rpm = timer.rpm(time.nanoTime());
            }
            kept[SPEED] = Double.doubleToRawLongBits(rpm);
            kept[VALID_UNTIL] = time.nanoTime() + patienceNanos;
            return rpm;
        }

        @Override
        public Unit unit() {
            return Unit.RPM;
        }

        @Override
        public void close() {
            edges.close();
        }
    }
}
