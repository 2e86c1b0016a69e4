package io.backplane.driver.mcp9808.internal;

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

/** The MCP9808, converting all the time. Its ALERT pin is a comparator that works without the platform. */
@Component
@Names("mcp9808")
public final class Mcp9808Driver implements Driver {
    private static final Setting<Double> RESOLUTION = Setting.quantity(
                    "resolution",
                    Unit.KELVIN,
                    0.0625,
                    0.5,
                    "The step: 0.5, 0.25, 0.125 or 0.0625 K; a conversion takes from 30 to 250 ms")
            .orElse("0.0625 K");
    private static final Setting<Double> ABOVE = limit("alert-above", "above");
    private static final Setting<Double> BELOW = limit("alert-below", "below");
    private static final Setting<Double> HYSTERESIS = Setting.quantity(
                    "hysteresis", Unit.KELVIN, 0, 6, "The hysteresis of ALERT, below each limit: 0, 1.5, 3 or 6 K")
            .orElse("0 K");
    private static final Setting<Boolean> ACTIVE_HIGH =
            Setting.flag("alert-high", "Whether ALERT is active when high").orElse("off");

    private static final int CONFIGURATION = 0x01;
    private static final int UPPER = 0x02;
    private static final int LOWER = 0x03;
    private static final int CRITICAL = 0x04;
    private static final int AMBIENT = 0x05;
    private static final int MAKER_ID = 0x06;
    private static final int DEVICE_ID = 0x07;
    private static final int RESOLUTION_BITS = 0x08;
    /** The hysteresis, shutdown, and how ALERT works. */
    private static final int MODE_BITS = 0x070F;

    private static final int ALERT_ON = 0x08;
    private static final int LIMIT_BITS = 0x1FFC;
    private static final Duration CONVERSION = Duration.ofMillis(300);

    private static Setting<Double> limit(String name, String side) {
        return Setting.quantity(name, Unit.CELSIUS, -40, 125, "The ALERT pin is active " + side + " this")
                .optional();
    }

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Thermometer with an alert pin", 0x18)
                .and(RESOLUTION, ABOVE, BELOW, HYSTERESIS, ACTIVE_HIGH);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        resolution(settings);
        mode(settings);
        if (settings.find(BELOW).orElse(-255.0) >= settings.find(ABOVE).orElse(255.0)) {
            throw new SettingException(BELOW, "must be less than alert-above");
        }
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        I2cTarget plain = I2cTarget.of(context);
        I2cTarget chip = plain.confirmedBy(MAKER_ID, 2);
        identify(chip);
        RegisterSetup setup =
                new RegisterSetup(plain, () -> identify(chip)).ofByte(RESOLUTION_BITS, 3, resolution(settings));
        int mode = mode(settings);
        if ((mode & ALERT_ON) != 0) {
            setup.ofWord(UPPER, LIMIT_BITS, sixteenths(settings.find(ABOVE).orElse(255.0)))
                    .ofWord(LOWER, LIMIT_BITS, sixteenths(settings.find(BELOW).orElse(-255.0)))
                    .ofWord(CRITICAL, LIMIT_BITS, sixteenths(255));
            context.verify(setup::apply);
        }
        boolean changed = setup.ofWord(CONFIGURATION, MODE_BITS, mode).enforce();
        Timebase time = context.time();
        long converted = time.nanoTime() + (changed ? CONVERSION.toNanos() : 0);
        return port -> Sensor.of(Unit.CELSIUS, () -> {
            time.sleepUntil(converted);
            int raw = chip.readWord(AMBIENT);
            if ((raw & 0x1FFF) == 0) {
                // That is also the value from power-on until the first conversion.
                time.sleep(CONVERSION);
                raw = chip.readWord(AMBIENT);
            }
            return (raw << 19 >> 19) / 16.0;
        });
    }

    private static void identify(I2cTarget chip) {
        int maker = chip.readWord(MAKER_ID);
        int device = chip.readWord(DEVICE_ID);
        if (maker != 0x0054 || device >> 8 != 0x04) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    "the chip has ID 0x%04X%04X, so it is no MCP9808; check the address".formatted(maker, device));
        }
    }

    private static int resolution(Settings settings) {
        return Choices.code(RESOLUTION, settings.get(RESOLUTION), "K", 0.5, 0.25, 0.125, 0.0625);
    }

    private static int mode(Settings settings) {
        int mode = Choices.code(HYSTERESIS, settings.get(HYSTERESIS), "K", 0, 1.5, 3, 6) << 9
                | (settings.get(ACTIVE_HIGH) ? 2 : 0);
        return settings.find(ABOVE).isPresent() || settings.find(BELOW).isPresent() ? mode | ALERT_ON : 0;
    }

    private static int sixteenths(double celsius) {
        return 4 * (int) Math.round(4 * celsius);
    }
}
