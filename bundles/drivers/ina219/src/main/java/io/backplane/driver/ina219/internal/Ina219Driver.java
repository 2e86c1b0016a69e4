package io.backplane.driver.ina219.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.osgi.service.component.annotations.Component;

/** The INA219. Each measurement calibrates the chip anew, since it forgets that in a brown-out and then reads 0 A. */
@Component
@Names("ina219")
public final class Ina219Driver implements Driver {
    static final Setting<Double> SHUNT = Setting.quantity("shunt", Unit.OHM, 0.0001, 1000, "The shunt's resistance")
            .orElse("0.1 ohm");

    private static final Setting<Double> MAX_CURRENT = Setting.quantity(
                    "max-current",
                    Unit.AMPERE,
                    0.0001,
                    3200,
                    "The largest current to measure; if omitted, what puts 0.32 V across the shunt")
            .optional();

    private static final int CONFIGURATION = 0x00;
    private static final int BUS_VOLTAGE = 0x02;
    private static final int CURRENT = 0x04;
    private static final int CALIBRATION = 0x05;
    /** The 32 V and 320 mV ranges, 12 bits each, one conversion of both. */
    private static final int MEASURE_ONCE = 0x399B;

    private static final int TEXAS_INSTRUMENTS = 0x5449;
    /** By the upper 12 bits of the die ID. */
    private static final Map<Integer, String> SIBLINGS =
            Map.of(0x226, "INA226", 0x227, "INA260", 0x322, "INA3221", 0x228, "INA228", 0x238, "INA238");

    private static final int READY = 0x02;
    private static final int OVERFLOW = 0x01;
    private static final double FULL_SCALE_VOLTS = 0.32;
    /** Equation 1 of the datasheet: this is the calibration times the shunt times a step of current. */
    private static final double SCALE = 0.04096;
    /** A saturated converter gives this much at the default calibration, without flagging an overflow. */
    private static final int SATURATED = 32_760;

    private static final Duration CONVERSION = Duration.ofNanos(2 * 586_000L);
    private static final Duration PATIENCE = Duration.ofMillis(20);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Voltage, current and power monitor", 0x40).and(SHUNT, MAX_CURRENT);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        calibration(settings);
        layout.sensor("voltage", Unit.VOLT);
        layout.sensor("current", Unit.AMPERE);
        layout.sensor("power", Unit.WATT);
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context).confirmedBy(CONFIGURATION, 2);
        Timebase time = context.time();
        int calibration = calibration(context.settings());
        double amperesPerStep = SCALE / (calibration * context.settings().get(SHUNT));
        refuseSiblings(I2cTarget.of(context));
        int[] bus = new int[1];
        BooleanSupplier ready = () -> {
            bus[0] = chip.readWord(BUS_VOLTAGE);
            return (bus[0] & READY) != 0;
        };
        SharedConversion shared = new SharedConversion(time, 3, values -> {
            chip.writeWord(CALIBRATION, calibration);
            chip.writeWord(CONFIGURATION, MEASURE_ONCE);
            time.sleep(CONVERSION);
            time.await(ready, CONVERSION, PATIENCE, "a conversion");
            int current = (short) chip.readWord(CURRENT);
            values[0] = (bus[0] >> 3) / 250.0;
            values[1] =
                    (bus[0] & OVERFLOW) != 0 || Math.abs(current) >= SATURATED ? Double.NaN : current * amperesPerStep;
            // The chip's own power register has no sign.
            values[2] = values[0] * values[1];
        });
        return port -> switch (port) {
            case "voltage" -> shared.sensor(0, Unit.VOLT);
            case "current" -> inRange(shared.sensor(1, Unit.AMPERE));
            default -> inRange(shared.sensor(2, Unit.WATT));
        };
    }

    /** The INA219 has no ID. Its siblings have the same addresses and other scales, and theirs at 0xFE or 0x3E. */
    private static void refuseSiblings(I2cTarget chip) {
        chip.readWord(CONFIGURATION);
        for (int maker : new int[] {0xFE, 0x3E}) {
            if (namesMaker(chip, maker)) {
                int id = chip.readWord(maker + 1);
                throw new HardwareException(
                        Kind.BAD_DATA,
                        String.format(
                                "the chip has ID 0x%04X, so it is %s and no INA219; change 'driver'",
                                id, SIBLINGS.containsKey(id >> 4) ? "an " + SIBLINGS.get(id >> 4) : "a later model"));
            }
        }
    }

    private static boolean namesMaker(I2cTarget chip, int register) {
        try {
            return chip.readWord(register) == TEXAS_INSTRUMENTS;
        } catch (HardwareException e) {
            // The datasheet does not say how an INA219 answers for a register that it lacks.
            if (e.kind() == Kind.NACK) {
                return false;
            }
            throw e;
        }
    }

    private static Sensor inRange(Sensor sensor) {
        return Sensor.of(sensor.unit(), () -> {
            double value = sensor.read();
            if (Double.isNaN(value)) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the current is beyond the range; raise max-current or fit a smaller shunt");
            }
            return value;
        });
    }

    private static int calibration(Settings settings) {
        double shunt = settings.get(SHUNT);
        double volts =
                settings.find(MAX_CURRENT).map(amperes -> amperes * shunt).orElse(FULL_SCALE_VOLTS);
        // The margin admits the rounded figure that the message suggests.
        if (volts > FULL_SCALE_VOLTS * 1.001) {
            throw new SettingException(
                    MAX_CURRENT,
                    String.format(Locale.ROOT, "this shunt measures up to %.4g A", FULL_SCALE_VOLTS / shunt));
        }
        double calibration = SCALE * 32_768 / Math.min(volts, FULL_SCALE_VOLTS);
        if (calibration >= 0x1_0000) {
            throw new SettingException(
                    MAX_CURRENT,
                    String.format(
                            Locale.ROOT, "overflows the chip's calibration; use at least %.4g A", 0.0205 / shunt));
        }
        // The register's lowest bit does not exist.
        return (int) calibration & ~1;
    }
}
