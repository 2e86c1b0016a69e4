package io.backplane.driver.ina226.internal;

import io.backplane.port.Unit;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.ArrayList;
import java.util.List;

/** What differs between the two chips: their scales, channels and alerts. */
enum Monitor {
    INA226("Voltage, current and power monitor for up to 36 V", 0x226, 2.5e-6, 1.25e-3),
    INA3221("Voltage, current and power monitor with 3 channels, for up to 26 V", 0x322, 5e-6, 1e-3);

    /** Where the INA3221's registers end, whose lowest three bits are 0. */
    static final int FULL_SCALE = 0x7FF8;

    private static final Setting<Double> SHUNT = Setting.quantity(
                    "shunt", Unit.OHM, 0.0001, 1000, "The shunt's resistance")
            .orElse("0.1 ohm");
    private static final Setting<Double> ALERT_CURRENT =
            current("alert-current", "The ALERT pin is low above this current").optional();
    private static final Setting<Double> ALERT_ABOVE =
            voltage("alert-above", "The ALERT pin is low above this voltage");
    private static final Setting<Double> ALERT_BELOW =
            voltage("alert-below", "The ALERT pin is low below this voltage");

    private static final Setting<Integer> CHANNELS = Setting.integer(
                    "channels", 1, 3, "How many channels are used, from 1 on")
            .orElse("3");
    private static final Setting<List<Double>> SHUNTS = Setting.quantity(
                    "shunts", Unit.OHM, 0.0001, 1000, "The shunts' resistance: one for all channels, or one for each")
            .orElse("0.1 ohm")
            .list();
    private static final Setting<List<Double>> CRITICAL = current(
                    "critical", "The CRITICAL pin is low when a sample is above this: one for all, or one for each")
            .optional()
            .list();
    private static final Setting<List<Double>> WARNING = current(
                    "warning", "The WARNING pin is low when an average is above this: one for all, or one for each")
            .optional()
            .list();

    /** Some bits of a register. */
    record Alert(int register, int mask, int bits) {}

    final String summary;
    final int part;
    // What a register's lowest bit stands for.
    final double shuntVolts;
    final double busVolts;

    Monitor(String summary, int part, double shuntVolts, double busVolts) {
        this.summary = summary;
        this.part = part;
        this.shuntVolts = shuntVolts;
        this.busVolts = busVolts;
    }

    static Monitor of(String name) {
        return name.equals("ina226") ? INA226 : INA3221;
    }

    private static Setting<Double> current(String name, String help) {
        return Setting.quantity(name, Unit.AMPERE, 0, 2000, help);
    }

    private static Setting<Double> voltage(String name, String help) {
        return Setting.quantity(name, Unit.VOLT, 0, 36, help).optional();
    }

    Setting<?>[] settings() {
        return this == INA226
                ? new Setting<?>[] {SHUNT, ALERT_CURRENT, ALERT_ABOVE, ALERT_BELOW}
                : new Setting<?>[] {CHANNELS, SHUNTS, CRITICAL, WARNING};
    }

    int channels(Settings settings) {
        return this == INA226 ? 1 : settings.get(CHANNELS);
    }

    String port(String quantity, int channel) {
        return this == INA226 ? quantity : quantity + (channel + 1);
    }

    int channel(String port) {
        return this == INA226 ? 0 : port.charAt(port.length() - 1) - '1';
    }

    double ohms(Settings settings, int channel) {
        return this == INA226 ? settings.get(SHUNT) : each(settings, SHUNTS, channel);
    }

    /** Returns what the alerts that were asked for need, and checks the settings that they depend on. */
    List<Alert> alerts(Settings settings) {
        List<Alert> alerts = new ArrayList<>();
        for (int channel = 0; channel < channels(settings); channel++) {
            double ohms = ohms(settings, channel);
            int register = 0x07 + 2 * channel;
            for (Setting<List<Double>> limit : List.of(CRITICAL, WARNING)) {
                if (settings.find(limit).isPresent()) {
                    alerts.add(new Alert(
                            register, 0xFFF8, steps(limit, each(settings, limit, channel) * ohms / shuntVolts)));
                }
                register++;
            }
        }
        List<Setting<Double>> functions = List.of(ALERT_CURRENT, ALERT_ABOVE, ALERT_BELOW);
        for (Setting<Double> function : functions) {
            if (settings.find(function).isPresent()) {
                if (!alerts.isEmpty()) {
                    throw new SettingException(function, "the chip has one alert; give only one limit");
                }
                int index = functions.indexOf(function);
                double step = index == 0 ? shuntVolts / ohms(settings, 0) : busVolts;
                alerts.add(new Alert(0x07, 0xFFFF, steps(function, settings.get(function) / step)));
                alerts.add(new Alert(0x06, 0xFC03, index == 0 ? 0x8000 : 0x4000 >> index));
            }
        }
        return alerts;
    }

    private static int steps(Setting<?> limit, double exact) {
        if (exact >= FULL_SCALE) {
            throw new SettingException(limit, "is more than the chip can measure with this shunt");
        }
        return (int) Math.round(exact);
    }

    private double each(Settings settings, Setting<List<Double>> setting, int channel) {
        List<Double> values = settings.get(setting);
        if (values.size() != 1 && values.size() != channels(settings)) {
            throw new SettingException(
                    setting, "give one value, or one for each of the " + channels(settings) + " channels");
        }
        return values.get(values.size() == 1 ? 0 : channel);
    }
}
