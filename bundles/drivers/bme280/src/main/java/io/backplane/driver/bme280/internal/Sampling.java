package io.backplane.driver.bme280.internal;

import io.backplane.driver.Choices;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;

/** The codes of each quantity's oversampling, with 0 for none, and the value of the register with the filter. */
record Sampling(int temperature, int pressure, int humidity, int config) {
    static final Setting<Integer> ALL = Setting.integer(
                    "oversampling", 1, 16, "Samples in a reading: 1, 2, 4, 8 or 16; each takes up to 7 ms")
            .orElse("1");
    static final Setting<Integer> TEMPERATURE = only("temperature");
    static final Setting<Integer> PRESSURE = only("pressure");
    static final Setting<Integer> HUMIDITY = only("humidity");
    static final Setting<Integer> FILTER = Setting.integer(
                    "filter",
                    0,
                    16,
                    "The coefficient of the filter on temperature and pressure: 2, 4, 8 or 16, or 0 for none. At 16, a change takes 22 readings to show by 75 %")
            .orElse("0");

    private static final int SIXTEEN = 5;

    private static Setting<Integer> only(String quantity) {
        return Setting.integer(
                        quantity + "-oversampling", 1, 16, "Samples in a " + quantity + ", in place of oversampling")
                .optional();
    }

    static Sampling of(Settings settings, boolean humid) {
        int all = code(settings, ALL, 0);
        return new Sampling(
                code(settings, TEMPERATURE, all),
                code(settings, PRESSURE, all),
                humid ? code(settings, HUMIDITY, all) : 0,
                Choices.code(FILTER, settings.get(FILTER), "", 0, 2, 4, 8, 16) << 2);
    }

    private static int code(Settings settings, Setting<Integer> setting, int otherwise) {
        return settings.find(setting)
                .map(samples -> 1 + Choices.code(setting, samples, "", 1, 2, 4, 8, 16))
                .orElse(otherwise);
    }

    Sampling finest() {
        return new Sampling(SIXTEEN, SIXTEEN, humidity == 0 ? 0 : SIXTEEN, config);
    }

    /** Returns the longest measurement, from section 9.1. */
    Duration duration() {
        int samples = (1 << temperature) / 2 + (1 << pressure) / 2 + (1 << humidity) / 2;
        return Duration.ofNanos(1_250_000 + 2_300_000L * samples + (humidity == 0 ? 1 : 2) * 575_000L);
    }
}
