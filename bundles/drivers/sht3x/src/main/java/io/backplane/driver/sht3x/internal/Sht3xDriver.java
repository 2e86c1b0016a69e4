package io.backplane.driver.sht3x.internal;

import io.backplane.driver.CheckedWords;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.Timebase;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** The SHT30, SHT31 and SHT35, one measurement at a time and without clock stretching, which some controllers mangle. */
@Component
@Names("sht3x")
public final class Sht3xDriver implements Driver {
    private static final Setting<Boolean> HEATER = Setting.flag(
                    "heater", "Warm the chip by some degrees, to dry or to test it; readings are then not the air's")
            .orElse("off");

    private static final int STOP_PERIODIC = 0x3093;
    private static final int HEATER_ON = 0x306D;
    private static final int HEATER_OFF = 0x3066;
    private static final int MEASURE = 0x2400;
    private static final Duration COMMAND_GAP = Duration.ofMillis(1);
    /** The longest measurement at high repeatability and low supply. */
    private static final Duration MEASUREMENT = Duration.ofNanos(15_500_000);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Temperature and humidity sensor: SHT30, SHT31 or SHT35", 0x44)
                .and(HEATER);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("temperature", Unit.CELSIUS);
        layout.sensor("humidity", Unit.RELATIVE_HUMIDITY);
    }

    @Override
    public Device open(DeviceContext context) {
        CheckedWords chip = new CheckedWords(I2cTarget.of(context));
        Timebase time = context.time();
        boolean heated = context.settings().get(HEATER);
        chip.send(STOP_PERIODIC);
        time.sleep(COMMAND_GAP);
        chip.send(heated ? HEATER_ON : HEATER_OFF);
        time.sleep(COMMAND_GAP);
        if (heated) {
            context.verify(() -> {
                // A brown-out turns it off.
                chip.send(HEATER_ON);
                time.sleep(COMMAND_GAP);
            });
        }
        SharedConversion shared = new SharedConversion(time, 2, values -> {
            chip.send(MEASURE);
            time.sleep(MEASUREMENT);
            chip.receive(2);
            values[0] = -45 + 175 * (chip.word(0) / 65535.0);
            values[1] = 100 * (chip.word(1) / 65535.0);
        });
        return port ->
                port.equals("temperature") ? shared.sensor(0, Unit.CELSIUS) : shared.sensor(1, Unit.RELATIVE_HUMIDITY);
    }
}
