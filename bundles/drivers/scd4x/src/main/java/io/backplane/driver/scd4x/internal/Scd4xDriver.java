package io.backplane.driver.scd4x.internal;

import io.backplane.driver.CheckedWords;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.PortKind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/**
 * The SCD40 and SCD41, measuring periodically. A result takes longer than a call may, so a step starts the chip and
 * collects its results, and a reading is the latest of those.
 */
@Component
@Names("scd4x")
public final class Scd4xDriver implements Driver {
    private static final Setting<Boolean> LOW_POWER =
            Setting.flag("low-power", "Measure every 30 s instead of every 5 s").orElse("off");
    private static final Setting<Boolean> SELF_CALIBRATION = Setting.flag(
                    "self-calibration",
                    "Whether the week's lowest value is taken for fresh air; if omitted, as the chip has it")
            .optional();
    private static final Setting<Double> ALTITUDE = Setting.quantity(
                    "altitude", "m", 0, 3000, "The height above sea level; if omitted, as the chip has it")
            .optional();
    private static final Setting<Double> SELF_HEATING = Setting.quantity(
                    "self-heating",
                    Unit.KELVIN,
                    0,
                    20,
                    "How much warmer the chip is than the air; if omitted, as the chip has it")
            .optional();
    private static final Setting<Double> REFERENCE = Setting.quantity(
                    "reference",
                    "ppm",
                    300,
                    5000,
                    "A known concentration; with this the port calibrate tells the chip that it has been in it for 3 min")
            .optional();

    private static final int START = 0x21B1;
    private static final int START_LOW_POWER = 0x21AC;
    private static final int STOP = 0x3F86;
    private static final int DATA_READY = 0xE4B8;
    private static final int READ = 0xEC05;
    private static final int SET_SELF_CALIBRATION = 0x2416;
    private static final int SET_OFFSET = 0x241D;
    private static final int SET_ALTITUDE = 0x2427;
    private static final int RECALIBRATE = 0x362F;
    private static final Duration COMMAND = Duration.ofMillis(1);
    private static final Duration STOPPING = Duration.ofMillis(500);
    private static final Duration RECALIBRATION = Duration.ofMillis(400);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Carbon dioxide, temperature and humidity sensor: SCD40 or SCD41", 0x62)
                .and(LOW_POWER, SELF_CALIBRATION, ALTITUDE, SELF_HEATING, REFERENCE);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("co2", "ppm");
        layout.sensor("temperature", Unit.CELSIUS);
        layout.sensor("humidity", Unit.RELATIVE_HUMIDITY);
        settings.find(REFERENCE).ifPresent(ppm -> layout.value("calibrate", PortKind.action()));
    }

    @Override
    public Device open(DeviceContext context) {
        Meter meter = new Meter(context);
        meter.adopt();
        context.every(Duration.ofSeconds(1), seconds -> meter.step());
        return port -> switch (port) {
            case "co2" -> Sensor.of(Unit.NONE, () -> meter.latest(0));
            case "temperature" -> Sensor.of(Unit.CELSIUS, () -> -45 + 175 * (meter.latest(1) / 65535));
            case "humidity" -> Sensor.of(Unit.RELATIVE_HUMIDITY, () -> 100 * (meter.latest(2) / 65535));
            default -> (WritablePort) on -> meter.calibrate();
        };
    }

    private static final class Meter {
        // What is kept, since a running chip cannot be asked: its phase, since when, its settings and its last result.
        private static final int PHASE = 0;
        private static final int SINCE = 1;
        private static final int SETUP = 2;
        private static final int RESULT = 3;

        private static final int UNKNOWN = 0;
        private static final int STOPPED = 1;
        private static final int STARTED = 2;
        private static final int MEASURED = 3;

        private final CheckedWords chip;
        private final Timebase time;
        private final Settings settings;
        private final long[] kept;
        private final long patienceNanos;

        Meter(DeviceContext context) {
            chip = new CheckedWords(I2cTarget.of(context));
            time = context.time();
            settings = context.settings();
            kept = context.kept(RESULT + 3);
            patienceNanos =
                    Duration.ofSeconds(settings.get(LOW_POWER) ? 62 : 12).toNanos();
        }

        void adopt() {
            if (kept[PHASE] != STOPPED) {
                isReady();
            }
            int setup = List.of(
                            settings.get(LOW_POWER),
                            settings.find(SELF_CALIBRATION),
                            settings.find(ALTITUDE),
                            settings.find(SELF_HEATING))
                    .toString()
                    .hashCode();
            if (kept[SETUP] != setup && kept[PHASE] != STOPPED) {
                enter(UNKNOWN);
            }
            kept[SETUP] = setup;
        }

        void step() {
            if (kept[PHASE] == UNKNOWN) {
                stop();
            } else if (kept[PHASE] == STOPPED) {
                if (age() >= STOPPING.toNanos()) {
                    start();
                }
            } else if (isReady()) {
                ask(READ, 3);
                for (int i = 0; i < 3; i++) {
                    kept[RESULT + i] = chip.word(i);
                }
                enter(MEASURED);
            } else if (age() > patienceNanos) {
                // After a loss of power the chip is idle.
                stop();
            }
        }

        double latest(int word) {
            if (kept[PHASE] != MEASURED || age() > patienceNanos) {
                throw new HardwareException(Kind.BAD_DATA, "the chip is starting, and has no result yet");
            }
            if (kept[RESULT] == 0) {
                throw new HardwareException(Kind.BAD_DATA, "the chip measured 0 ppm; check its supply");
            }
            return kept[RESULT + word];
        }

        void calibrate() {
            if (kept[PHASE] != MEASURED) {
                throw new HardwareException(Kind.BUSY, "the chip is starting; let it measure for 3 min first");
            }
            stop();
            time.sleep(STOPPING);
            chip.send(RECALIBRATE, (int) Math.round(settings.get(REFERENCE)));
            time.sleep(RECALIBRATION);
            chip.receive(1);
            if (chip.word(0) == 0xFFFF) {
                throw new HardwareException(Kind.BAD_DATA, "the chip refused; let it measure for 3 min first");
            }
        }

        private void stop() {
            enter(UNKNOWN);
            chip.send(STOP);
            enter(STOPPED);
        }

        private void start() {
            enter(UNKNOWN);
            settings.find(SELF_CALIBRATION).ifPresent(on -> set(SET_SELF_CALIBRATION, on ? 1 : 0));
            settings.find(ALTITUDE).ifPresent(metres -> set(SET_ALTITUDE, metres));
            settings.find(SELF_HEATING).ifPresent(kelvin -> set(SET_OFFSET, kelvin * 65535 / 175));
            chip.send(settings.get(LOW_POWER) ? START_LOW_POWER : START);
            enter(STARTED);
        }

        private void set(int command, double word) {
            chip.send(command, (int) Math.round(word));
            time.sleep(COMMAND);
        }

        private boolean isReady() {
            ask(DATA_READY, 1);
            return (chip.word(0) & 0x7FF) != 0;
        }

        private void ask(int command, int words) {
            chip.send(command);
            time.sleep(COMMAND);
            chip.receive(words);
        }

        private void enter(int phase) {
            kept[PHASE] = phase;
            kept[SINCE] = time.nanoTime();
        }

        private long age() {
            return time.nanoTime() - kept[SINCE];
        }
    }
}
