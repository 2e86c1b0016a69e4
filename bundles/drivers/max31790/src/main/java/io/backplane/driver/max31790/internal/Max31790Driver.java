package io.backplane.driver.max31790.internal;

import io.backplane.driver.Choices;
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
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** The MAX31790, each fan under direct duty control. */
@Component
@Names("max31790")
public final class Max31790Driver implements Driver {
    static final Setting<Integer> FANS = Setting.integer("fans", 1, 6, "How many fans are used, from fan1 on")
            .orElse("6");

    private static final Setting<Double> SLOWEST = Setting.quantity(
                    "slowest",
                    Unit.RPM,
                    60,
                    8000,
                    "The lowest speed to measure, though none below 240 rpm over pulses; a higher one gives finer readings")
            .orElse("250 rpm");
    private static final Setting<Double> FREQUENCY = Setting.quantity(
                    "frequency",
                    Unit.HERTZ,
                    25,
                    25_000,
                    "The PWM frequency: 25, 30, 35, 100, 125 or 150 Hz, or 1.25, 1.47, 3.57, 5, 12.5 or 25 kHz")
            .orElse("25 kHz");
    private static final Setting<Duration> SPIN_UP = seconds(
                    "spin-up", 2, "The most that a fan gets 100 % for when it starts: 0, 0.5, 1 or 2 s")
            .orElse("0 s");
    private static final Setting<Duration> RAMP = seconds(
                    "ramp", 64, "How long the chip takes to go through all duties: 0, 1, 2, 4, 8, 16, 32 or 64 s")
            .orElse("0 s");
    private static final Setting<Duration> WATCHDOG = seconds(
                    "watchdog",
                    30,
                    "How long after the platform has died or stopped the chip runs all its fans at 100 %: 5, 10 or 30 s, or 0 s for never")
            .orElse("5 s");

    // Each value's place is its code.
    private static final double[] HERTZ = {25, 30, 35, 100, 125, 150, 1250, 1470, 3570, 5000, 12_500, 25_000};
    private static final double[] SPIN_UP_SECONDS = {0, 0.5, 1, 2};
    private static final double[] RAMP_SECONDS = {0, 1, 2, 4, 8, 16, 32, 64};
    private static final double[] WATCHDOG_SECONDS = {0, 5, 10, 30};

    private static final int GLOBAL = 0x00;
    private static final int PWM_FREQUENCY = 0x01;
    private static final int FAN_CONFIGURATION = 0x02;
    private static final int FAN_DYNAMICS = 0x08;
    private static final int FAILED_FAN_OPTIONS = 0x14;
    private static final int TACH_COUNT = 0x18;
    private static final int TARGET_DUTY = 0x40;
    private static final int TARGET_COUNT = 0x50;
    /** Standby, the watchdog's period, and that it has run out. */
    private static final int GLOBAL_BITS = 0x87;
    /** Off after a reset. */
    private static final int TACH_ENABLED = 0x08;

    /** As after a reset. Another option stops a fan that the chip takes for failed, as it does any that is slow. */
    private static final int KEEP_DRIVING = 0x05;

    private static final int FULL_DUTY = 511;
    private static final int MAX_COUNT = 2047;
    private static final double COUNTS_PER_MINUTE = 60 * 8192;

    private static Setting<Duration> seconds(String name, int most, String help) {
        return Setting.duration(name, Duration.ZERO, Duration.ofSeconds(most), help);
    }

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Fan controller with a watchdog, for 6 fans", 0x20)
                .and(FANS, TachCount.PULSES, SLOWEST, FREQUENCY, SPIN_UP, RAMP, WATCHDOG)
                .and(Outputs.INITIAL_PERCENT.orElse("100%"), Outputs.SAFE_PERCENT, Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Codes.of(settings);
        for (int fan = 1; fan <= settings.get(FANS); fan++) {
            layout.actuator("fan" + fan);
            layout.sensor("speed" + fan, Unit.RPM);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        Codes codes = Codes.of(settings);
        I2cTarget plain = I2cTarget.of(context);
        I2cTarget chip = plain.confirmedBy(TARGET_COUNT, 2);
        identify(chip);
        RegisterSetup setup = new RegisterSetup(plain, () -> identify(chip))
                .ofByte(PWM_FREQUENCY, settings.get(FANS) > 3 ? 0xFF : 0x0F, 0x11 * codes.frequency())
                .ofByte(FAILED_FAN_OPTIONS, 0x0F, KEEP_DRIVING);
        List<PercentRegister> fans = new ArrayList<>();
        for (int fan = 0; fan < settings.get(FANS); fan++) {
            int target = TARGET_DUTY + 2 * fan;
            fans.add(new PercentRegister(
                    FULL_DUTY, code -> chip.writeWord(target, code << 7), () -> chip.readWord(target) >> 7));
            // The duty comes first, so that a fan that leaves another mode finds it.
            fans.get(fan).set(context.startValue("fan" + (fan + 1), settings.get(Outputs.INITIAL_PERCENT)));
            setup.ofByte(FAN_DYNAMICS + fan, 0xFE, codes.range() << 5 | codes.ramp() << 2)
                    .ofByte(FAN_CONFIGURATION + fan, 0xFF, codes.fan());
        }
        Timebase time = context.time();
        // The chip counts once a second, so until then a count may be in another range, or that of no fan.
        long counted = time.nanoTime() + (setup.apply() ? 1_100_000_000 : 0);
        new RegisterSetup(plain, () -> identify(chip))
                .ofByte(GLOBAL, GLOBAL_BITS, codes.global())
                .apply();
        context.verify(() -> {
            if (chip.readByte(FAN_CONFIGURATION) != codes.fan()) {
                throw new HardwareException(Kind.IO, "the fan controller has been reset; check its supply");
            }
            if ((plain.readByte(GLOBAL) & GLOBAL_BITS) != codes.global()) {
                throw new HardwareException(Kind.IO, "the chip's watchdog has run out, or something else writes to it");
            }
            fans.forEach(PercentRegister::verify);
        });
        if (codes.global() != 0) {
            // Any access feeds the watchdog, but the wiring may make checks rare.
            context.every(Duration.ofSeconds(1), seconds -> plain.readByte(PWM_FREQUENCY));
        }
        double scale = COUNTS_PER_MINUTE * (1 << codes.range()) / settings.get(TachCount.PULSES);
        return port -> {
            int fan = port.charAt(port.length() - 1) - '1';
            return port.startsWith("fan")
                    ? fans.get(fan)
                    : Sensor.of(Unit.RPM, () -> {
                        time.sleepUntil(counted);
                        return TachCount.rpm(chip.readWord(TACH_COUNT + 2 * fan) >> 5, MAX_COUNT, scale);
                    });
        };
    }

    /** The chip has no ID, and shares its addresses with GPIO expanders. */
    private static void identify(I2cTarget chip) {
        int frequencies = chip.readByte(PWM_FREQUENCY);
        int target = chip.readWord(TARGET_COUNT);
        if (frequencies >> 4 >= HERTZ.length
                || (frequencies & 0x0F) >= HERTZ.length
                || target == 0
                || (target & 0x1F) != 0) {
            throw new HardwareException(
                    Kind.BAD_DATA, "the chip's registers are not those of a MAX31790; check the address");
        }
    }

    /** The settings as the chip takes them. It counts over 2 to the power of {@code range} pulses. */
    private record Codes(int global, int frequency, int fan, int range, int ramp) {
        static Codes of(Settings settings) {
            double periods = MAX_COUNT * settings.get(SLOWEST) * settings.get(TachCount.PULSES) / COUNTS_PER_MINUTE;
            return new Codes(
                    code(settings, WATCHDOG, WATCHDOG_SECONDS) << 1,
                    Choices.code(FREQUENCY, settings.get(FREQUENCY), "Hz", HERTZ),
                    code(settings, SPIN_UP, SPIN_UP_SECONDS) << 5 | TACH_ENABLED,
                    Math.max(0, Math.min(5, Math.getExponent(periods))),
                    code(settings, RAMP, RAMP_SECONDS));
        }

        private static int code(Settings settings, Setting<Duration> setting, double[] seconds) {
            return Choices.code(setting, settings.get(setting).toNanos() / 1e9, "s", seconds);
        }
    }
}
