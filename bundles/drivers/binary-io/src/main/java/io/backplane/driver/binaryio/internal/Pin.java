package io.backplane.driver.binaryio.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;

/** The settings that inputs and outputs share. */
final class Pin {
    enum Level {
        HIGH,
        LOW
    }

    static final Setting<String> LINE = Setting.port("pin", GpioLine.class, "The GPIO line");
    static final Setting<Level> ACTIVE =
            Setting.choice("active", Level.class, "The level that means on").orElse("high");
    static final Setting<GpioConfig.Bias> BIAS = Setting.choice(
                    "bias", GpioConfig.Bias.class, "The line's internal resistor")
            .orElse("as-is");

    private Pin() {}

    static boolean isActiveHigh(Settings settings) {
        return settings.get(ACTIVE) == Level.HIGH;
    }
}
