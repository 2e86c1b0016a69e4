package io.backplane.driver.sht3x.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** The SHT30, SHT31 and SHT35, one measurement at a time and without clock stretching, which some controllers mangle. */
@Component
@Names("sht3x")
public final class Sht3xDriver implements Driver {
    private static final byte[] STOP_PERIODIC = {0x30, (byte) 0x93};
    private static final byte[] MEASURE = {0x24, 0x00};
    private static final Duration COMMAND_GAP = Duration.ofMillis(1);
    /** The longest measurement at high repeatability and low supply. */
    private static final Duration MEASUREMENT = Duration.ofNanos(15_500_000);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Temperature and humidity sensor: SHT30, SHT31 or SHT35", 0x44);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("temperature", Unit.CELSIUS);
        layout.sensor("humidity", Unit.RELATIVE_HUMIDITY);
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        Timebase time = context.time();
        chip.write(STOP_PERIODIC, 0, 2);
        time.sleep(COMMAND_GAP);
        ByteBuffer reply = ByteBuffer.allocate(6);
        SharedConversion shared = new SharedConversion(time, 2, values -> {
            chip.write(MEASURE, 0, 2);
            time.sleep(MEASUREMENT);
            chip.read(reply.array(), 0, 6);
            values[0] = -45 + 175 * fraction(reply, 0);
            values[1] = 100 * fraction(reply, 3);
        });
        return port ->
                port.equals("temperature") ? shared.sensor(0, Unit.CELSIUS) : shared.sensor(1, Unit.RELATIVE_HUMIDITY);
    }

    private static double fraction(ByteBuffer reply, int at) {
        int word = reply.getChar(at);
        if (Crc.of(word) != (reply.get(at + 2) & 0xFF)) {
            throw new HardwareException(Kind.BAD_DATA, "the reading's CRC is wrong; check the wires");
        }
        return word / 65535.0;
    }
}
