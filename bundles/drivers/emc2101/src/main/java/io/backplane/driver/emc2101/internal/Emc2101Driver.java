package io.backplane.driver.emc2101.internal;

import io.backplane.bus.PwmChannel.Polarity;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.PercentRegister;
import io.backplane.driver.RegisterSetup;
import io.backplane.driver.TachCount;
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
import org.osgi.service.component.annotations.Component;

/** The EMC2101, with its fan under direct control and its ALERT pin as the tachometer's input. It has no watchdog. */
@Component
@Names("emc2101")
public final class Emc2101Driver implements Driver {
    enum Output {
        PWM,
        VOLTAGE
    }

    static final Setting<Polarity> POLARITY = Setting.choice(
                    "polarity",
                    Polarity.class,
                    "Whether the output rises (normal) or falls (inverted) with the percentage")
            .orElse("normal");
    static final Setting<Boolean> REMOTE =
            Setting.flag("remote", "Whether a remote diode is fitted").orElse("on");

    private static final Setting<Output> OUTPUT =
            Setting.choice("output", Output.class, "What the fan's pin gives").orElse("pwm");
    private static final Setting<Double> FREQUENCY = Setting.quantity(
                    "frequency",
                    Unit.HERTZ,
                    23,
                    30_000,
                    "The PWM frequency; the duty has 14 steps at 25 kHz, and 62 at 5.8 kHz")
            .orElse("25 kHz");
    private static final Setting<Double> IDEALITY = Setting.quantity(
                    "ideality", "", 0.9949, 1.0566, "The remote diode's ideality factor")
            .orElse("1.008");

    private static final int LOCAL = 0x00;
    private static final int REMOTE_HIGH = 0x01;
    private static final int CONFIGURATION = 0x03;
    private static final int CONVERSION_RATE = 0x04;
    private static final int REMOTE_LOW = 0x10;
    private static final int IDEALITY_FACTOR = 0x17;
    private static final int TACH_LOW = 0x46;
    private static final int TACH_HIGH = 0x47;
    private static final int FAN_CONFIGURATION = 0x4A;
    private static final int FAN_SETTING = 0x4C;
    private static final int PWM_FREQUENCY = 0x4D;
    private static final int PWM_DIVIDE = 0x4E;
    private static final int PRODUCT_ID = 0xFD;
    private static final int MAKER_ID = 0xFE;
    private static final int STANDBY = 0x40;
    private static final int DAC = 0x10;
    private static final int ALT_TACH = 0x04;
    private static final int SIXTEEN_A_SECOND = 0x08;
    /** No look-up table, the clock from the divider, and 0xFFFF for a fan that is too slow. A reset leaves 0x20. */
    private static final int DIRECT = 0x25;

    private static final int INVERTED = 0x10;
    private static final double CLOCK_HERTZ = 360_000;
    /** The count for one pulse in a minute. */
    private static final double COUNTS = 2 * 5_400_000;

    private static final long CONVERSION_NANOS = 100_000_000;

    /** A period has twice {@code half} steps, each of {@code divide} ticks. */
    private record Clock(int half, int divide) {}

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Fan controller for 1 fan, with a local and a remote thermometer", 0x4C)
                .and(TachCount.PULSES, OUTPUT, FREQUENCY, POLARITY, REMOTE, IDEALITY)
                .and(Outputs.INITIAL_PERCENT.orElse("100%"), Outputs.SAFE_PERCENT, Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        clock(settings.get(FREQUENCY));
        layout.actuator("fan");
        layout.sensor("speed", Unit.RPM);
        layout.sensor("local", Unit.CELSIUS);
        if (settings.get(REMOTE)) {
            layout.sensor("remote", Unit.CELSIUS);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        I2cTarget chip = I2cTarget.of(context).confirmedBy(MAKER_ID, 1);
        identify(chip);
        Clock clock = clock(settings.get(FREQUENCY));
        boolean voltage = settings.get(OUTPUT) == Output.VOLTAGE;
        int mode = DIRECT | (settings.get(POLARITY) == Polarity.INVERTED ? INVERTED : 0);
        boolean changed = new RegisterSetup(I2cTarget.of(context), () -> identify(chip))
                .ofByte(CONFIGURATION, STANDBY | DAC | ALT_TACH, ALT_TACH | (voltage ? DAC : 0))
                // Other software may have left it converting as seldom as every 16 s.
                .ofByte(CONVERSION_RATE, 0x0F, SIXTEEN_A_SECOND)
                .ofByte(IDEALITY_FACTOR, 0x3F, 0x12 + (int) Math.round((settings.get(IDEALITY) - 1.008) / 0.0013))
                .ofByte(PWM_FREQUENCY, 0x1F, clock.half())
                .ofByte(PWM_DIVIDE, 0xFF, clock.divide())
                .ofByte(FAN_CONFIGURATION, 0x7F, mode)
                .apply();
        PercentRegister fan = new PercentRegister(
                voltage ? 63 : 2 * clock.half(),
                code -> chip.writeByte(FAN_SETTING, code),
                () -> chip.readByte(FAN_SETTING));
        fan.set(context.startValue("fan", settings.get(Outputs.INITIAL_PERCENT)));
        context.verify(() -> {
            if ((chip.readByte(FAN_CONFIGURATION) & 0x7F) != mode) {
                throw new HardwareException(Kind.IO, "the fan controller has been reset; check its supply");
            }
            fan.verify();
        });
        Timebase time = context.time();
        long converted = time.nanoTime() + (changed ? CONVERSION_NANOS : 0);
        double scale = COUNTS / settings.get(TachCount.PULSES);
        return port -> port.equals("fan")
                ? fan
                : Sensor.of(port.equals("speed") ? Unit.RPM : Unit.CELSIUS, () -> {
                    time.sleepUntil(converted);
                    return switch (port) {
                        case "speed" -> speed(chip, scale);
                        case "local" -> (byte) chip.readByte(LOCAL);
                        default -> remote(chip);
                    };
                });
    }

    private static void identify(I2cTarget chip) {
        int id = chip.readByte(MAKER_ID) << 8 | chip.readByte(PRODUCT_ID);
        if (id != 0x5D16 && id != 0x5D28) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    "the chip has ID 0x%04X, so it is no EMC2101; %s"
                            .formatted(id, id >= 0x5D34 && id <= 0x5D37 ? "it is an EMC230x" : "check the address"));
        }
    }

    /** Finds the most steps that bring the frequency within 5 %. */
    private static Clock clock(double hertz) {
        for (int half = 31; half > 0; half--) {
            int divide = (int) Math.max(1, Math.min(255, Math.round(CLOCK_HERTZ / (2 * half * hertz))));
            if (Math.abs(CLOCK_HERTZ / (2 * half * divide) - hertz) <= 0.05 * hertz) {
                return new Clock(half, divide);
            }
        }
        throw new SettingException(FREQUENCY, "the chip has none within 5 %; use 20, 22.5, 25 or 30 kHz");
    }

    /** Reading the low byte latches the high one. */
    private static double speed(I2cTarget chip, double scale) {
        return TachCount.rpm(chip.readByte(TACH_LOW) | chip.readByte(TACH_HIGH) << 8, 0xFFF0, scale);
    }

    /** Here the high byte latches the low one. */
    private static double remote(I2cTarget chip) {
        double celsius = (short) (chip.readByte(REMOTE_HIGH) << 8 | (chip.readByte(REMOTE_LOW) & 0xE0)) / 256.0;
        if (celsius >= 127) {
            throw new HardwareException(Kind.BAD_DATA, "the remote diode is open, shorted or above 127 °C");
        }
        return celsius;
    }
}
