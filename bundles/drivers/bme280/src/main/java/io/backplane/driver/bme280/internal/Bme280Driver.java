package io.backplane.driver.bme280.internal;

import io.backplane.driver.ByteRegisters;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.SpiTarget;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** The BME280 and BMP280. The chip sleeps between readings, so that it does not warm itself. */
@Component
@Names({"bme280", "bmp280"})
public final class Bme280Driver implements Driver {

    private static final int FIRST_TRIM = 0x88;
    private static final int ID = 0xD0;
    private static final int SECOND_TRIM = 0xE1;
    private static final int CTRL_HUM = 0xF2;
    private static final int STATUS = 0xF3;
    private static final int CTRL_MEAS = 0xF4;
    private static final int CONFIG = 0xF5;
    private static final int DATA = 0xF7;
    private static final int LOADING_TRIM = 0x01;
    private static final int MEASURING = 0x08;
    private static final int FORCED = 0x01;
    private static final int RESET_VALUE = 0x80000;
    private static final int HUMIDITY_RESET_VALUE = 0x8000;
    private static final Duration POLL = Duration.ofMillis(1);
    private static final Duration PATIENCE = Duration.ofMillis(150);

    @Override
    public Declaration declare(String name) {
        String summary =
                hasHumidity(name) ? "Temperature, pressure and humidity sensor" : "Temperature and pressure sensor";
        Declaration chip = I2cTarget.declare(summary, 0x76)
                .and(
                        I2cTarget.BUS_OR_SPI,
                        SpiTarget.speed(10_000_000),
                        Sampling.ALL,
                        Sampling.TEMPERATURE,
                        Sampling.PRESSURE);
        return (hasHumidity(name) ? chip.and(Sampling.HUMIDITY) : chip).and(Sampling.FILTER);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Sampling.of(settings, hasHumidity(name));
        layout.sensor("temperature", Unit.CELSIUS);
        layout.sensor("pressure", Unit.PASCAL);
        if (hasHumidity(name)) {
            layout.sensor("humidity", Unit.RELATIVE_HUMIDITY);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Meter meter = new Meter(context);
        Calibration calibration = meter.prepare();

        SharedConversion shared = new SharedConversion(context.time(), 3, values -> meter.measure(calibration, values));
        return port -> switch (port) {
            case "temperature" -> shared.sensor(0, Unit.CELSIUS);
            case "pressure" -> shared.sensor(1, Unit.PASCAL);
            default -> shared.sensor(2, Unit.RELATIVE_HUMIDITY);
        };
    }

    /** Returns the driver's name for an ID, or nothing. Early BMP280s have 0x56 or 0x57. */
    private static String model(int id) {
        return id == 0x60 ? "bme280" : id >= 0x56 && id <= 0x58 ? "bmp280" : "";
    }

    static boolean hasHumidity(String name) {
        return name.equals("bme280");
    }

    private static final class Meter {
        private final ByteRegisters registers;
        private final ByteRegisters confirmed;
        private final Sampling sampling;
        private final boolean humid;
        private final Timebase time;
        private final byte[] data = new byte[8];

        Meter(DeviceContext context) {
            ByteRegisters plain = ByteRegisters.of(context, 0, 0);
            registers = plain;
            confirmed = plain.confirmedBy(() -> !model(plain.read(ID)).isEmpty());
            humid = hasHumidity(context.driver());
            sampling = Sampling.of(context.settings(), humid);
            time = context.time();
        }

        Calibration prepare() {
            int id = registers.read(ID);
            // Modules are often sold under another chip's name.
            String found = model(id);
            if (id == 0x55 || id == 0x61) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the chip is a " + (id == 0x55 ? "BMP180" : "BME680") + "; change 'driver'");
            }
            if (found.isEmpty() || hasHumidity(found) != humid) {
                throw new HardwareException(
                        Kind.BAD_DATA,
                        String.format("the chip has ID 0x%02X; ", id)
                                + (found.isEmpty() ? "check its address and wires" : "use driver: " + found));
            }
            time.await(
                    () -> (registers.read(STATUS) & LOADING_TRIM) == 0,
                    POLL,
                    PATIENCE,
                    "the chip to load its calibration");
            byte[] trim = new byte[Calibration.FIRST_LENGTH + Calibration.SECOND_LENGTH];
            registers.read(FIRST_TRIM, trim, 0, Calibration.FIRST_LENGTH);
            if (humid) {
                registers.read(SECOND_TRIM, trim, Calibration.FIRST_LENGTH, Calibration.SECOND_LENGTH);
            }
            Calibration calibration = new Calibration(trim);
            if (calibration.isBlank()) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the chip's calibration is blank; check its wires and supply");
            }
            // Only a sleeping chip takes a new configuration.
            registers.write(CTRL_MEAS, 0);
            registers.write(CONFIG, sampling.config());
            return calibration;
        }

        void measure(Calibration calibration, double[] values) {
            // A brown-out turns the filter off, and writing its register makes it forget.
            if (sampling.config() != 0 && registers.read(CONFIG) != sampling.config()) {
                registers.write(CONFIG, sampling.config());
            }
            // A true reading can equal the reset value, though hardly again with all 20 bits in use.
            if (!convert(sampling) && !convert(sampling.finest())) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the chip's data is still at its reset value; check its supply");
            }
            values[0] = calibration.celsius(raw(3));
            values[1] = calibration.pascals(raw(0), values[0]);
            values[2] = calibration.humidity(rawHumidity(), values[0]);
        }

        private boolean convert(Sampling codes) {
            if (humid) {
                registers.write(CTRL_HUM, codes.humidity());
            }
            registers.write(CTRL_MEAS, codes.temperature() << 5 | codes.pressure() << 2 | FORCED);
            time.sleep(codes.duration());
            time.await(() -> (registers.read(STATUS) & MEASURING) == 0, POLL, PATIENCE, "a measurement");
            confirmed.read(DATA, data, 0, humid ? 8 : 6);
            // Humidity has only 16 bits, and its reset value is an everyday reading, so ask whether it was skipped.
            boolean skipped = humid
                    && rawHumidity() == HUMIDITY_RESET_VALUE
                    && (registers.read(CTRL_HUM) & 7) != codes.humidity();
            return !skipped && raw(0) != RESET_VALUE && raw(3) != RESET_VALUE;
        }

        private int rawHumidity() {
            return (data[6] & 0xFF) << 8 | (data[7] & 0xFF);
        }

        private int raw(int at) {
            return (data[at] & 0xFF) << 12 | (data[at + 1] & 0xFF) << 4 | (data[at + 2] & 0xFF) >> 4;
        }
    }
}
