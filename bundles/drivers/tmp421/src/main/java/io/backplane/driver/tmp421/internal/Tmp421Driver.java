package io.backplane.driver.tmp421.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** The TMP421 family: the chip's own temperature, and that of one to three remote junctions. */
@Component
@Names({"tmp421", "tmp422", "tmp423"})
public final class Tmp421Driver implements Driver {
    private static final int CONFIGURATION_1 = 0x09;
    private static final int CONFIGURATION_2 = 0x0A;
    private static final int RATE = 0x0B;
    private static final int DEVICE_ID = 0xFF;
    private static final int SHUTDOWN = 0x40;
    private static final int EXTENDED_RANGE = 0x04;
    private static final int ENABLE_LOCAL = 0x08;
    private static final int TWICE_A_SECOND = 0x05;
    private static final int JUNCTION_OPEN = 0x01;
    private static final int SUPPLY_LOW = 0x02;
    private static final long NANOS_PER_CHANNEL = 130_000_000;

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Thermometer for itself and for remote diodes", 0x4C);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        channels(name).forEach(channel -> layout.sensor(channel, Unit.CELSIUS));
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        List<String> channels = channels(context.driver());
        I2cTarget confirmed = chip.confirmedBy(DEVICE_ID, 1);
        int id = confirmed.readByte(DEVICE_ID);
        if (id != 0x20 + channels.size() - 1) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    String.format("the chip has ID 0x%02X, so it is no %s; ", id, context.driver())
                            + (id >= 0x21 && id <= 0x23 ? "use driver: tmp42" + (id - 0x20) : "check the address"));
        }
        int first = chip.readByte(CONFIGURATION_1);
        int second = chip.readByte(CONFIGURATION_2);
        int enabled = ((1 << channels.size()) - 1) * ENABLE_LOCAL;
        // Other software may have left it converting as seldom as every 16 s.
        boolean slow = chip.readByte(RATE) < TWICE_A_SECOND;
        if (slow) {
            chip.writeByte(RATE, TWICE_A_SECOND);
        }
        boolean idle = slow || (first & SHUTDOWN) != 0 || (second & enabled) != enabled;
        if (idle) {
            chip.writeByte(CONFIGURATION_2, second | enabled);
            chip.writeByte(CONFIGURATION_1, first & ~SHUTDOWN);
        }
        Timebase time = context.time();
        long convertedAt = time.nanoTime() + channels.size() * NANOS_PER_CHANNEL;
        return port -> {
            int register = channels.indexOf(port);
            return Sensor.of(Unit.CELSIUS, () -> {
                int raw = confirmed.readWord(register);
                // Until the first conversion the register holds an old value, or 0 after power-on.
                if ((idle || raw == 0) && time.sleepUntil(convertedAt)) {
                    raw = confirmed.readWord(register);
                }
                // A brown-out ends the extended range, which moves every value by 64 degrees.
                boolean extended =
                        (first & EXTENDED_RANGE) != 0 && (confirmed.readByte(CONFIGURATION_1) & EXTENDED_RANGE) != 0;
                return celsius(raw, extended, port);
            });
        };
    }

    /** Returns the ports in the order of their registers. */
    static List<String> channels(String name) {
        return List.of("local", "remote1", "remote2", "remote3").subList(0, 1 + name.charAt(5) - '0');
    }

    private static double celsius(int raw, boolean extended, String port) {
        if ((raw & SUPPLY_LOW) != 0) {
            throw new HardwareException(Kind.BAD_DATA, "the chip's supply is too low to measure");
        }
        if ((raw & JUNCTION_OPEN) != 0) {
            throw new HardwareException(Kind.BAD_DATA, "no diode is connected to " + port + "; check its wires");
        }
        return extended ? (raw >> 4) / 16.0 - 64 : ((short) raw >> 4) / 16.0;
    }
}
