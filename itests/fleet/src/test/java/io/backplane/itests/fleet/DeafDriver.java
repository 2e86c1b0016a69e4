package io.backplane.itests.fleet;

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

/** A thermometer driver that opens, and then fails its reads. */
public final class DeafDriver implements Driver {
    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Broken on purpose", 0x48);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        return port -> Sensor.of(Unit.CELSIUS, () -> {
            throw new HardwareException(HardwareException.Kind.IO, "the chip is deaf");
        });
    }
}
