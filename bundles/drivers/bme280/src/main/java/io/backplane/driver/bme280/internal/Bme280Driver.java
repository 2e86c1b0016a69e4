package io.backplane.driver.bme280.internal;

import io.backplane.bus.I2cBus;
import io.backplane.bus.SpiDevice;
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
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** The BME280 and BMP280. The chip sleeps between readings, so that it does not warm itself. */
@Component
@Names({"bme280", "bmp280"})
public final class Bme280Driver implements Driver {
    private static final Setting<String> BUS = Setting.port(
            "bus",
            List.of(I2cBus.class, SpiDevice.class),
            "The I2C bus or SPI chip select; the board's I2C bus if omitted");
    private static final Setting<Integer> OVERSAMPLING = Setting.integer(
                    "oversampling", 1, 16, "Samples in a reading: 1, 2, 4, 8 or 16; each takes up to 7 ms")
            .orElse("1");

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
        return I2cTarget.declare(summary, 0x76).and(BUS, SpiTarget.speed(10_000_000), OVERSAMPLING);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (Integer.bitCount(settings.get(OVERSAMPLING)) != 1) {
            throw new SettingException(OVERSAMPLING, "use 1, 2, 4, 8 or 16");
        }
        layout.sensor("temperature", Unit.CELSIUS);
        layout.sensor("pressure", Unit.PASCAL);
        if (hasHumidity(name)) {
            layout.sensor("humidity", Unit.RELATIVE_HUMIDITY);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Registers registers = context.findPort(BUS, SpiDevice.class).isPresent()
                ? Registers.of(SpiTarget.of(context, 0))
                : Registers.of(I2cTarget.of(context));
        Meter meter = new Meter(registers, hasHumidity(context.driver()), context.time());
        Calibration calibration = meter.prepare();
        int samples = context.settings().get(OVERSAMPLING);
        SharedConversion shared =
                new SharedConversion(context.time(), 3, values -> meter.measure(calibration, samples, values));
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
        private final Registers registers;
        private final Registers confirmed;
        private final boolean humid;
        private final Timebase time;
        private final byte[] data = new byte[8];
        private final byte[] one = new byte[1];

        Meter(Registers registers, boolean humid, Timebase time) {
            this.registers = registers;
            this.confirmed = registers.confirmedBy(() -> !model(read(ID)).isEmpty());
            this.humid = humid;
            this.time = time;
        }

        Calibration prepare() {
            int id = read(ID);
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
            time.await(() -> (read(STATUS) & LOADING_TRIM) == 0, POLL, PATIENCE, "the chip to load its calibration");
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
            // Only a sleeping chip takes a new configuration. This one has no filter, which would delay changes.
            registers.write(CTRL_MEAS, 0);
            registers.write(CONFIG, 0);
            return calibration;
        }

        void measure(Calibration calibration, int samples, double[] values) {
            // A true reading can equal the reset value, though hardly again with all 20 bits in use.
            if (!convert(samples) && !convert(16)) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the chip's data is still at its reset value; check its supply");
            }
            values[0] = calibration.celsius(raw(3));
            values[1] = calibration.pascals(raw(0), values[0]);
            values[2] = calibration.humidity(rawHumidity(), values[0]);
        }

        private boolean convert(int samples) {
            int code = 1 + Integer.numberOfTrailingZeros(samples);
            if (humid) {
                registers.write(CTRL_HUM, code);
            }
            registers.write(CTRL_MEAS, code << 5 | code << 2 | FORCED);
            // The longest measurement, from section 9.1.
            time.sleep(Duration.ofNanos(
                    1_250_000 + 2_300_000L * samples + (humid ? 2 : 1) * (2_300_000L * samples + 575_000)));
            time.await(() -> (read(STATUS) & MEASURING) == 0, POLL, PATIENCE, "a measurement");
            confirmed.read(DATA, data, 0, humid ? 8 : 6);
            // Humidity has only 16 bits, and its reset value is an everyday reading, so ask whether it was skipped.
            boolean skipped = humid && rawHumidity() == HUMIDITY_RESET_VALUE && (read(CTRL_HUM) & 7) != code;
            return !skipped && raw(0) != RESET_VALUE && raw(3) != RESET_VALUE;
        }

        private int rawHumidity() {
            return (data[6] & 0xFF) << 8 | (data[7] & 0xFF);
        }

        private int raw(int at) {
            return (data[at] & 0xFF) << 12 | (data[at + 1] & 0xFF) << 4 | (data[at + 2] & 0xFF) >> 4;
        }

        private int read(int register) {
            registers.read(register, one, 0, 1);
            return one[0] & 0xFF;
        }
    }
}
