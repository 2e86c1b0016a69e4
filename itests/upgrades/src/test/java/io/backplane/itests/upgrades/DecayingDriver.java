package io.backplane.itests.upgrades;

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
import java.util.concurrent.atomic.AtomicLong;

/** Opens, reads well for half a second, and then never again. */
public final class DecayingDriver implements Driver {
    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("A thermometer that gives up", 0x48);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        AtomicLong firstRead = new AtomicLong();
        Sensor sensor = Sensor.of(Unit.CELSIUS, () -> {
            firstRead.compareAndSet(0, System.nanoTime());
            if (System.nanoTime() - firstRead.get() > 500_000_000) {
                throw new HardwareException(HardwareException.Kind.IO, "the frame is garbled");
            }
            return (short) chip.readWord(0) / 256.0;
        });
        return port -> sensor;
    }
}
