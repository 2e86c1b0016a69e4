package io.backplane.demo;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Settings;
import java.time.Duration;

/**
 * The driver in the bad upgrade. It opens and reads well at first, so no check can refuse it and only probation finds
 * it out. It is loaded from that bundle, never from the demo's class path.
 */
public final class FaultyDriver implements Driver {
    private static final Duration GOOD_FOR = Duration.ofMillis(800);
    private static final int TEMPERATURE = 0x00;

    private long firstRead;

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("A thermometer driver with a bug", 0x48);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        return port -> Sensor.of(Unit.CELSIUS, () -> read(chip, context.time().nanoTime()));
    }

    private synchronized double read(I2cTarget chip, long now) {
        firstRead = firstRead == 0 ? now : firstRead;
        if (now - firstRead > GOOD_FOR.toNanos()) {
            throw new HardwareException(HardwareException.Kind.IO, "the new driver has a bug");
        }
        return (short) chip.readWord(TEMPERATURE) / 256.0;
    }
}
