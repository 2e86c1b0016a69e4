package io.backplane.driver.sht4x.internal;

import io.backplane.driver.CheckedWords;
import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.PortKind;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** The SHT40, SHT41 and SHT45. The heater runs in single pulses that the chip ends by itself. */
@Component
@Names("sht4x")
public final class Sht4xDriver implements Driver {
    enum Level {
        LOW,
        MEDIUM,
        HIGH
    }

    private static final Setting<Level> REPEATABILITY = Setting.choice(
                    "repeatability", Level.class, "How little noise a reading has; it takes 2, 5 or 9 ms")
            .orElse("high");
    private static final Setting<Level> HEATER = Setting.choice(
                    "heater",
                    Level.class,
                    "The power of a pulse: 20, 110 or 200 mW; with this the port heat sets one off")
            .optional();
    private static final Setting<Duration> HEATER_TIME = Setting.duration(
                    "heater-time",
                    Duration.ofMillis(100),
                    Duration.ofSeconds(1),
                    "The length of a pulse: 100 ms or 1 s")
            .orElse("1 s");
    private static final Setting<Duration> COOL_DOWN = Setting.duration(
                    "cool-down",
                    Duration.ofSeconds(10),
                    Duration.ofHours(1),
                    "How long after a pulse readings and further pulses are refused")
            .orElse("60 s");

    private static final int READ_SERIAL = 0x89;
    private static final Duration COMMAND_GAP = Duration.ofMillis(1);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Temperature and humidity sensor: SHT40, SHT41 or SHT45", 0x44)
                .and(REPEATABILITY, HEATER, HEATER_TIME, COOL_DOWN);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Choices.code(HEATER_TIME, settings.get(HEATER_TIME).toNanos() / 1e9, "s", 0.1, 1);
        layout.sensor("temperature", Unit.CELSIUS);
        layout.sensor("humidity", Unit.RELATIVE_HUMIDITY);
        settings.find(HEATER).ifPresent(power -> layout.value("heat", PortKind.action()));
    }

    @Override
    public Device open(DeviceContext context) {
        Meter meter = new Meter(context);
        meter.run(READ_SERIAL, COMMAND_GAP);
        Level repeatability = context.settings().get(REPEATABILITY);
        int command = pick(repeatability, 0xE0, 0xF6, 0xFD);
        Duration conversion = Duration.ofNanos(pick(repeatability, 1_700_000, 4_500_000, 8_300_000));
        SharedConversion shared = new SharedConversion(context.time(), 2, values -> {
            meter.requireCool(Kind.BAD_DATA);
            meter.run(command, conversion);
            values[0] = -45 + 175 * meter.fraction(0);
            values[1] = Math.max(0, Math.min(100, -6 + 125 * meter.fraction(1)));
        });
        return port -> switch (port) {
            case "temperature" -> shared.sensor(0, Unit.CELSIUS);
            case "humidity" -> shared.sensor(1, Unit.RELATIVE_HUMIDITY);
            default -> (WritablePort) on -> meter.heat(context.settings());
        };
    }

    private static int pick(Level level, int low, int medium, int high) {
        return level == Level.LOW ? low : level == Level.MEDIUM ? medium : high;
    }

    private static final class Meter {
        private final I2cTarget chip;
        private final CheckedWords reply;
        private final Timebase time;
        private final byte[] command = new byte[1];
        /** Whether there has been a pulse, and when the chip has cooled from it. */
        private final long[] pulse;

        Meter(DeviceContext context) {
            chip = I2cTarget.of(context);
            reply = new CheckedWords(chip);
            time = context.time();
            pulse = context.kept(2);
        }

        void run(int code, Duration work) {
            command[0] = (byte) code;
            chip.write(command, 0, 1);
            time.sleep(work);
            reply.receive(2);
        }

        double fraction(int index) {
            return reply.word(index) / 65535.0;
        }

        /** The shortest cool-down keeps the heater within the 10 % of the time that it is made for. */
        void heat(Settings settings) {
            requireCool(Kind.BUSY);
            Duration length = settings.get(HEATER_TIME);
            Duration longest = length.plus(length.dividedBy(10)).plusMillis(9);
            pulse[0] = 1;
            pulse[1] = time.nanoTime() + longest.plus(settings.get(COOL_DOWN)).toNanos();
            Level power = settings.get(HEATER);
            run(length.toMillis() == 100 ? pick(power, 0x15, 0x24, 0x32) : pick(power, 0x1E, 0x2F, 0x39), longest);
        }

        void requireCool(Kind otherwise) {
            long left = pulse[1] - time.nanoTime();
            if (pulse[0] != 0 && left > 0) {
                throw new HardwareException(
                        otherwise, "the chip is cooling down for " + (long) Math.ceil(left / 1e9) + " s more");
            }
        }
    }
}
