package io.backplane.driver.ina226.internal;

import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.RegisterSetup;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/**
 * The INA226 and the INA3221, converting all the time. Current is worked out from the shunt's voltage, so there is no
 * calibration for a brown-out to take away.
 */
@Component
@Names({"ina226", "ina3221"})
public final class Ina226Driver implements Driver {
    private static final Setting<Integer> AVERAGING = Setting.integer(
                    "averaging", 1, 1024, "Samples in a reading: 1, 4, 16, 64, 128, 256, 512 or 1024")
            .orElse("16");
    private static final Setting<Duration> CONVERSION = Setting.duration(
                    "conversion",
                    Duration.ofNanos(140_000),
                    Duration.ofNanos(8_244_000),
                    "The time for a sample: 0.14, 0.204, 0.332, 0.588, 1.1, 2.116, 4.156 or 8.244 ms")
            .orElse("1.1 ms");

    private static final int CONFIGURATION = 0x00;
    private static final int MAKER_ID = 0xFE;
    private static final int DIE_ID = 0xFF;
    private static final int CONTINUOUS = 7;
    private static final long LONGEST_CYCLE_NANOS = 2_500_000_000L;

    @Override
    public Declaration declare(String name) {
        Monitor monitor = Monitor.of(name);
        return I2cTarget.declare(monitor.summary, 0x40).and(monitor.settings()).and(AVERAGING, CONVERSION);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Monitor monitor = Monitor.of(name);
        configuration(monitor, settings);
        monitor.alerts(settings);
        if (cycleNanos(monitor, settings) > LONGEST_CYCLE_NANOS) {
            throw new SettingException(AVERAGING, "a reading would take over 2.5 s; lower this or conversion");
        }
        for (int channel = 0; channel < monitor.channels(settings); channel++) {
            layout.sensor(monitor.port("voltage", channel), Unit.VOLT);
            layout.sensor(monitor.port("current", channel), Unit.AMPERE);
            layout.sensor(monitor.port("power", channel), Unit.WATT);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        Monitor monitor = Monitor.of(context.driver());
        I2cTarget plain = I2cTarget.of(context);
        I2cTarget chip = plain.confirmedBy(MAKER_ID, 2);
        Runnable identify = () -> identify(chip, monitor);
        identify.run();
        RegisterSetup conversion =
                new RegisterSetup(plain, identify).ofWord(CONFIGURATION, 0x7FFF, configuration(monitor, settings));
        conversion.apply();
        RegisterSetup alerts = new RegisterSetup(plain, identify);
        monitor.alerts(settings).forEach(alert -> alerts.ofWord(alert.register(), alert.mask(), alert.bits()));
        alerts.apply();
        if (!monitor.alerts(settings).isEmpty()) {
            context.verify(alerts::apply);
        }
        Timebase time = context.time();
        long cycle = cycleNanos(monitor, settings);
        long[] converted = {time.nanoTime() + cycle};
        Runnable prepare = () -> {
            if (conversion.apply()) {
                converted[0] = time.nanoTime() + cycle;
            }
            time.sleepUntil(converted[0]);
        };
        return port -> {
            int channel = monitor.channel(port);
            double ohms = monitor.ohms(settings, channel);
            Unit unit = port.startsWith("voltage") ? Unit.VOLT : port.startsWith("current") ? Unit.AMPERE : Unit.WATT;
            return Sensor.of(unit, () -> {
                prepare.run();
                double volts = unit == Unit.AMPERE
                        ? 1
                        : read(chip, 2 + 2 * channel, "voltage is beyond the chip's range") * monitor.busVolts;
                return unit == Unit.VOLT
                        ? volts
                        : volts
                                * read(chip, 1 + 2 * channel, "current is beyond the range; fit a smaller shunt")
                                * monitor.shuntVolts
                                / ohms;
            });
        };
    }

    private static int read(I2cTarget chip, int register, String clipped) {
        int steps = (short) chip.readWord(register);
        if (Math.abs(steps) >= Monitor.FULL_SCALE) {
            throw new HardwareException(Kind.BAD_DATA, "the " + clipped);
        }
        return steps;
    }

    private static void identify(I2cTarget chip, Monitor monitor) {
        int maker = chip.readWord(MAKER_ID);
        int die = chip.readWord(DIE_ID);
        int part = maker == 0x5449 ? die >> 4 : 0;
        if (part != monitor.part) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    "the chip has ID 0x%04X%04X, so it is no %s; ".formatted(maker, die, monitor)
                            + switch (part) {
                                case 0x226 -> "use driver: ina226";
                                case 0x322 -> "use driver: ina3221";
                                case 0x227 -> "it is an INA260";
                                default -> "check the address, or try driver: ina219";
                            });
        }
    }

    private static int configuration(Monitor monitor, Settings settings) {
        int samples = Choices.code(AVERAGING, settings.get(AVERAGING), "", 1, 4, 16, 64, 128, 256, 512, 1024);
        int time = Choices.code(
                CONVERSION,
                settings.get(CONVERSION).toNanos() / 1e6,
                "ms",
                0.14,
                0.204,
                0.332,
                0.588,
                1.1,
                2.116,
                4.156,
                8.244);
        // The bits that enable the INA3221's channels read as 100 on the INA226.
        int channels = (0x7000 << (3 - monitor.channels(settings))) & 0x7000;
        return channels | samples << 9 | time << 6 | time << 3 | CONTINUOUS;
    }

    /** The chip's clock may be a tenth slow. */
    private static long cycleNanos(Monitor monitor, Settings settings) {
        return settings.get(CONVERSION).toNanos() * settings.get(AVERAGING) * monitor.channels(settings) * 22 / 10;
    }
}
