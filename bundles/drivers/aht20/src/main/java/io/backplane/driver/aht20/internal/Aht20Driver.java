package io.backplane.driver.aht20.internal;

import io.backplane.driver.CheckedWords;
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
import java.util.function.BooleanSupplier;
import org.osgi.service.component.annotations.Component;

/** The AHT20, and the parts that speak as it does. The AHT10 does not: it sends no CRC. */
@Component
@Names("aht20")
public final class Aht20Driver implements Driver {
    private static final int STATUS = 0x71;
    private static final byte[] INITIALISE = {(byte) 0xBE, 0x08, 0x00};
    private static final byte[] MEASURE = {(byte) 0xAC, 0x33, 0x00};
    private static final int BUSY = 0x80;
    private static final int CALIBRATED = 0x08;
    private static final double FULL_SCALE = 1 << 20;
    private static final long INITIALISATION_NANOS = 10_000_000;
    private static final Duration MEASUREMENT = Duration.ofMillis(80);
    private static final Duration POLL = Duration.ofMillis(10);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Temperature and humidity sensor: AHT20, AHT21, AHT25 or DHT20", 0x38);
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
        if ((chip.readByte(STATUS) & CALIBRATED) == 0) {
            chip.write(INITIALISE, 0, 3);
        }
        long initialised = time.nanoTime() + INITIALISATION_NANOS;
        byte[] reply = new byte[7];
        ByteBuffer fields = ByteBuffer.wrap(reply);
        BooleanSupplier done = () -> {
            chip.read(reply, 0, reply.length);
            return (reply[0] & BUSY) == 0;
        };
        SharedConversion shared = new SharedConversion(time, 2, values -> {
            time.sleepUntil(initialised);
            chip.write(MEASURE, 0, 3);
            time.sleep(MEASUREMENT);
            time.await(done, POLL, MEASUREMENT, "a measurement");
            check(reply);
            values[0] = (fields.getInt(2) & 0xFFFFF) / FULL_SCALE * 200 - 50;
            values[1] = (fields.getInt(1) >>> 12) / FULL_SCALE * 100;
        });
        return port ->
                port.equals("humidity") ? shared.sensor(1, Unit.RELATIVE_HUMIDITY) : shared.sensor(0, Unit.CELSIUS);
    }

    private static void check(byte[] reply) {
        if (CheckedWords.crc(reply, 0, 6) != (reply[6] & 0xFF)) {
            throw new HardwareException(
                    Kind.BAD_DATA, "the reading's CRC is wrong; check the wires, and that the chip is no AHT10");
        }
        if ((reply[0] & CALIBRATED) == 0) {
            throw new HardwareException(Kind.IO, "the chip has lost its calibration; check its supply");
        }
    }
}
