package io.backplane.driver.max31855.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.SpiTarget;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** The MAX31855. Selecting it abandons its conversion, so each reading leaves it the time for one. */
@Component
@Names("max31855")
public final class Max31855Driver implements Driver {
    enum Curve {
        LINEAR,
        TYPE_K
    }

    static final Setting<Curve> CURVE = Setting.choice(
                    "curve",
                    Curve.class,
                    "The chip's own straight line, or for a MAX31855K the true curve, which differs by 16 K at -100 °C")
            .orElse("linear");

    private static final int RESERVED = 0x0002_0008;
    private static final int FAULTS = 0x0001_0007;
    private static final long CONVERSION_NANOS = 100_000_000;

    @Override
    public Declaration declare(String name) {
        return Declaration.of("Thermocouple converter", SpiTarget.BUS, SpiTarget.speed(5_000_000), CURVE);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("temperature", Unit.CELSIUS);
        layout.sensor("cold-junction", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        SpiTarget chip = SpiTarget.of(context, 0);
        Timebase time = context.time();
        boolean linear = context.settings().get(CURVE) == Curve.LINEAR;
        ByteBuffer frame = ByteBuffer.allocate(4);
        long[] converted = {time.nanoTime() + CONVERSION_NANOS};
        SharedConversion shared = new SharedConversion(time, 2, values -> {
            time.sleepUntil(converted[0]);
            converted[0] = time.nanoTime() + CONVERSION_NANOS;
            chip.exchange(frame.putInt(0, 0).array(), 4);
            int bits = frame.getInt(0);
            // The chip has nothing else to ask, and both junctions are hardly ever at exactly 0 °C.
            if (bits == 0 || (bits & RESERVED) != 0) {
                throw new HardwareException(
                        Kind.IO, "the reply 0x%08X is not a MAX31855's; check its supply and MISO".formatted(bits));
            }
            double hot = (bits >> 18) / 4.0;
            values[1] = ((short) bits >> 4) / 16.0;
            values[0] = linear ? hot : TypeK.celsius(hot, values[1]);
        });
        Sensor hot = shared.sensor(0, Unit.CELSIUS);
        return port -> port.equals("cold-junction")
                ? shared.sensor(1, Unit.CELSIUS)
                : Sensor.of(Unit.CELSIUS, () -> {
                    double celsius = hot.read();
                    int faults = frame.getInt(0) & FAULTS;
                    if (faults != 0 || Double.isNaN(celsius)) {
                        throw new HardwareException(
                                Kind.BAD_DATA,
                                "the thermocouple is "
                                        + switch (Integer.lowestOneBit(faults)) {
                                            case 0 -> "beyond the range of type K";
                                            case 1 -> "open";
                                            case 2 -> "shorted to ground";
                                            case 4 -> "shorted to the supply";
                                            default -> "faulty";
                                        });
                    }
                    return celsius;
                });
    }
}
