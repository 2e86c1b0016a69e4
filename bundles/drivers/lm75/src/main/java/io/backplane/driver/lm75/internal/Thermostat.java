package io.backplane.driver.lm75.internal;

import io.backplane.driver.DeviceContext;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.RegisterSetup;
import io.backplane.port.HardwareException;
import io.backplane.port.Unit;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;

/** The comparator behind the pin that the makers call OS or ALERT. It works without the platform. */
final class Thermostat {
    static final Setting<Double> ABOVE = Setting.quantity(
                    "alert-above",
                    Unit.CELSIUS,
                    -40,
                    125,
                    "The OS or ALERT pin is active above this, in steps of 0.5 °C; if omitted, as the chip has it")
            .optional();

    /** With none, limits of 0 °C would read like a stuck line. */
    static final Setting<Double> HYSTERESIS = Setting.quantity(
                    "hysteresis", Unit.KELVIN, 0.5, 15, "How far below alert-above the pin is released")
            .orElse("5 K");

    static final Setting<Boolean> ACTIVE_HIGH =
            Setting.flag("alert-high", "Whether that pin is active when high").orElse("off");

    static final int CONFIGURATION = 0x01;
    static final int LOW_LIMIT = 0x02;
    static final int HIGH_LIMIT = 0x03;

    private static final int INTERRUPT_MODE = 0x02;
    private static final int POLARITY = 0x04;
    private static final int TMP102_EXTENDED = 0x0010;

    private Thermostat() {}

    /** Sets the limits, if the wiring has any, and has them checked. */
    static void setUp(DeviceContext context, I2cTarget chip, I2cTarget confirmed, boolean tmp102) {
        Settings settings = context.settings();
        if (settings.find(ABOVE).isEmpty()) {
            return;
        }
        int shift = tmp102 && (confirmed.readWord(CONFIGURATION) & TMP102_EXTENDED) != 0 ? 6 : 7;
        int high = (int) Math.round(2 * settings.get(ABOVE));
        int low = high - (int) Math.round(2 * settings.get(HYSTERESIS));
        int polarity = settings.get(ACTIVE_HIGH) ? POLARITY : 0;
        RegisterSetup setup = new RegisterSetup(chip, () -> confirmed.readWord(HIGH_LIMIT))
                .ofWord(HIGH_LIMIT, 0xFFFF & (-1 << shift), high << shift)
                .ofWord(LOW_LIMIT, 0xFFFF & (-1 << shift), low << shift);
        if (tmp102) {
            setup.ofWord(CONFIGURATION, (INTERRUPT_MODE | POLARITY) << 8, polarity << 8);
        } else {
            setup.ofByte(CONFIGURATION, INTERRUPT_MODE | POLARITY, polarity);
        }
        setup.apply();
        context.verify(() -> {
            // A reset also changes a TMP102's format and a TMP105's resolution, which reopening puts right.
            if (setup.apply()) {
                throw new HardwareException(
                        HardwareException.Kind.IO, "the chip has lost its alert limits; check its supply");
            }
        });
    }
}
