package io.backplane.driver.emc230x.internal;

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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Component;

/** The EMC2301, EMC2302, EMC2303 and EMC2305, each fan under direct duty control. */
@Component
@Names({"emc2301", "emc2302", "emc2303", "emc2305"})
public final class Emc230xDriver implements Driver {
    static final Setting<Integer> FANS = fans(5);

    static final Setting<Polarity> POLARITY = Setting.choice(
                    "polarity", Polarity.class, "Whether the pulse is high (normal) or low (inverted)")
            .orElse("normal");

    private static final Setting<Double> SLOWEST = Setting.quantity(
                    "slowest",
                    Unit.RPM,
                    120,
                    2000,
                    "The lowest speed to measure, though none below 480 rpm over pulses; a higher one gives steadier readings")
            .orElse("250 rpm");
    private static final Setting<Double> FREQUENCY = Setting.quantity(
                    "frequency",
                    Unit.HERTZ,
                    10,
                    26_000,
                    "The PWM frequency; the chip's nearest is used if it is within 5 %")
            .orElse("26 kHz");
    private static final Setting<Boolean> PUSH_PULL = Setting.flag(
                    "push-pull", "Drive the outputs high too, instead of leaving that to a pull-up")
            .orElse("off");
    private static final Setting<Boolean> WATCHDOG = Setting.flag(
                    "watchdog",
                    "Have the chip run all its fans at 100 % from 4 s after the platform has died or stopped")
            .orElse("on");

    private static final int CONFIGURATION = 0x20;
    private static final int FAN_STATUS = 0x24;
    private static final int PWM_POLARITY = 0x2A;
    private static final int PWM_OUTPUT = 0x2B;
    private static final int PWM_BASE_1_TO_3 = 0x2D;
    private static final int PRODUCT_ID = 0xFD;
    private static final int MAKER_ID = 0xFE;
    // The first fan's; each next fan's are 0x10 further.
    private static final int FAN_SETTING = 0x30;
    private static final int PWM_DIVIDE = 0x31;
    private static final int FAN_CONFIGURATION = 0x32;
    private static final int TACH_READING = 0x3E;

    private static final int WD_EN = 0x20;
    private static final int WATCH = 0x80;
    /** Speed control, the range and the edges. The lowest range is used, and a reset leaves another. */
    private static final int MODE_BITS = 0xF8;

    private static final int MAX_COUNT = 0x1FFF;
    /** Equation 2 of the datasheet, in the lowest range: the count for one pulse in a minute. */
    private static final double COUNTS = 3_932_160;

    private static final double[] BASE_HERTZ = {26_000, 19_531, 4_882, 2_441};
    private static final Map<Integer, String> PRODUCTS =
            Map.of(0x37, "emc2301", 0x36, "emc2302", 0x35, "emc2303", 0x34, "emc2305");

    private record Clock(int base, int divide) {
        double hertz() {
            return BASE_HERTZ[base] / divide;
        }
    }

    private static Setting<Integer> fans(int most) {
        return Setting.integer("fans", 1, most, "How many fans are used, from fan1 on")
                .orElse("" + most);
    }

    @Override
    public Declaration declare(String name) {
        int channels = name.charAt(6) - '0';
        return I2cTarget.declare(
                        "Fan controller with a watchdog, for " + channels + (channels == 1 ? " fan" : " fans"), 0x2F)
                .and(fans(channels), TachCount.PULSES, SLOWEST, FREQUENCY, POLARITY, PUSH_PULL, WATCHDOG)
                .and(Outputs.INITIAL_PERCENT.orElse("100%"), Outputs.SAFE_PERCENT, Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        clock(settings.get(FREQUENCY));
        for (int fan = 1; fan <= settings.get(FANS); fan++) {
            layout.actuator("fan" + fan);
            layout.sensor("speed" + fan, Unit.RPM);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        I2cTarget plain = I2cTarget.of(context);
        I2cTarget chip = plain.confirmedBy(MAKER_ID, 1);
        identify(chip, context.driver());
        double perPulse = COUNTS / settings.get(TachCount.PULSES);
        int periods = (int) Math.max(1, Math.min(4, MAX_COUNT * settings.get(SLOWEST) / perPulse));
        int mode = (periods - 1) << 3;
        setup(new RegisterSetup(plain, () -> identify(chip, context.driver())), settings, mode)
                .enforce();
        // Reading clears WATCH, and only writing the settings ends the full speed that came with it.
        plain.readByte(FAN_STATUS);
        List<PercentRegister> fans = new ArrayList<>();
        for (int fan = 0; fan < settings.get(FANS); fan++) {
            int register = FAN_SETTING + 0x10 * fan;
            fans.add(new PercentRegister(255, code -> chip.writeByte(register, code), () -> chip.readByte(register)));
            fans.get(fan).set(context.startValue("fan" + (fan + 1), settings.get(Outputs.INITIAL_PERCENT)));
        }
        context.verify(() -> {
            if ((chip.readByte(FAN_CONFIGURATION) & MODE_BITS) != mode) {
                throw new HardwareException(Kind.IO, "the fan controller has been reset; check its supply");
            }
            if ((plain.readByte(FAN_STATUS) & WATCH) != 0) {
                throw new HardwareException(
                        Kind.IO, "the chip heard nothing for 4 s, and its watchdog set the fans to 100 %");
            }
            // During a spin-up a setting reads as the duty of that, so it cannot be compared.
            fans.forEach(PercentRegister::repeat);
        });
        if (settings.get(WATCHDOG)) {
            // Any access feeds it, but the wiring may make checks rare.
            context.every(Duration.ofSeconds(1), seconds -> plain.readByte(MAKER_ID));
        }
        return port -> {
            int fan = port.charAt(port.length() - 1) - '1';
            // The top of the count is reached in steps of up to 32.
            return port.startsWith("fan")
                    ? fans.get(fan)
                    : Sensor.of(
                            Unit.RPM,
                            () -> TachCount.rpm(
                                    chip.readWord(TACH_READING + 0x10 * fan) >> 3, MAX_COUNT - 31, periods * perPulse));
        };
    }

    private static void identify(I2cTarget chip, String name) {
        int maker = chip.readByte(MAKER_ID);
        int product = chip.readByte(PRODUCT_ID);
        String found = maker == 0x5D ? PRODUCTS.get(product) : null;
        if (!name.equals(found)) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    "the chip has ID 0x%02X%02X, so it is no %s; %s"
                            .formatted(
                                    maker,
                                    product,
                                    name,
                                    found == null ? "check the address" : "use driver: " + found));
        }
    }

    private static RegisterSetup setup(RegisterSetup setup, Settings settings, int mode) {
        Clock clock = clock(settings.get(FREQUENCY));
        int used = (1 << settings.get(FANS)) - 1;
        setup.ofByte(PWM_POLARITY, used, settings.get(POLARITY) == Polarity.INVERTED ? used : 0)
                .ofByte(PWM_OUTPUT, used, settings.get(PUSH_PULL) ? used : 0);
        for (int fan = 0; fan < settings.get(FANS); fan++) {
            int shift = 2 * (fan % 3);
            setup.ofByte(PWM_BASE_1_TO_3 - fan / 3, 3 << shift, clock.base() << shift)
                    .ofByte(PWM_DIVIDE + 0x10 * fan, 0xFF, clock.divide())
                    .ofByte(FAN_CONFIGURATION + 0x10 * fan, MODE_BITS, mode);
        }
        return setup.ofByte(CONFIGURATION, WD_EN, settings.get(WATCHDOG) ? WD_EN : 0);
    }

    private static Clock clock(double hertz) {
        Clock best = new Clock(0, 1);
        for (int base = 0; base < BASE_HERTZ.length; base++) {
            Clock next = new Clock(base, (int) Math.max(1, Math.min(255, Math.round(BASE_HERTZ[base] / hertz))));
            best = Math.abs(next.hertz() - hertz) < Math.abs(best.hertz() - hertz) ? next : best;
        }
        if (Math.abs(best.hertz() - hertz) > 0.05 * hertz) {
            throw new SettingException(FREQUENCY, "the chip's nearest is " + Math.round(best.hertz()) + " Hz");
        }
        return best;
    }
}
