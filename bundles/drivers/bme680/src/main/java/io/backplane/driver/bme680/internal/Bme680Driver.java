package io.backplane.driver.bme680.internal;

import io.backplane.driver.ByteRegisters;
import io.backplane.driver.Choices;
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
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.osgi.service.component.annotations.Component;

/**
 * The BME680 and BME688. The chip sleeps between readings and is set up for each, and its plate is heated only to read
 * {@code gas}. The vendor's index of air quality needs a closed library, and is not offered.
 */
@Component
@Names({"bme680", "bme688"})
public final class Bme680Driver implements Driver {

    private static final List<Setting<Integer>> OVERSAMPLING =
            List.of(samples("temperature", "2"), samples("pressure", "4"), samples("humidity", "1"));
    private static final Setting<Integer> FILTER = Setting.integer(
                    "filter",
                    0,
                    127,
                    "How many earlier measurements weigh against a new temperature or pressure: 0, 1, 3, 7, 15, 31, 63 or 127")
            .orElse("0");
    private static final Setting<Double> HEATER = Setting.quantity(
                    "heater", Unit.CELSIUS, 200, 400, "The plate's temperature for gas")
            .orElse("320 °C");
    private static final Setting<Duration> HEATER_TIME = Setting.duration(
                    "heater-time",
                    Duration.ZERO,
                    Duration.ofSeconds(2),
                    "How long the plate is heated for gas; with 0 s there is no such port")
            .orElse("150 ms");

    private static final int FIELD = 0x1D;
    private static final int RES_HEAT = 0x5A;
    private static final int GAS_WAIT = 0x64;
    private static final int CTRL_GAS_0 = 0x70;
    private static final int CTRL_GAS_1 = 0x71;
    private static final int CTRL_HUM = 0x72;
    private static final int CTRL_MEAS = 0x74;
    private static final int CONFIG = 0x75;
    private static final int ID = 0xD0;
    private static final int VARIANT = 0xF0;
    private static final int NEW_DATA = 0x80;
    private static final int MEASURING = 0x20;
    private static final int GAS_VALID_AND_STABLE = 0x30;
    private static final int FORCED = 0x01;
    private static final int RESET_VALUE = 0x80000;
    private static final Duration POLL = Duration.ofMillis(5);
    private static final Duration PATIENCE = Duration.ofMillis(200);

    private static Setting<Integer> samples(String quantity, String usual) {
        return Setting.integer(
                        quantity + "-oversampling",
                        1,
                        16,
                        "Samples in a " + quantity + ": 1, 2, 4, 8 or 16; each takes 2 ms")
                .orElse(usual);
    }

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare(
                        "Temperature, pressure and humidity sensor, with the resistance of a gas-sensitive plate", 0x76)
                .and(I2cTarget.BUS_OR_SPI, SpiTarget.speed(10_000_000))
                .and(OVERSAMPLING.toArray(Setting<?>[]::new))
                .and(FILTER, HEATER, HEATER_TIME);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Codes.of(settings);
        layout.sensor("temperature", Unit.CELSIUS);
        layout.sensor("pressure", Unit.PASCAL);
        layout.sensor("humidity", Unit.RELATIVE_HUMIDITY);
        if (!settings.get(HEATER_TIME).isZero()) {
            layout.sensor("gas", Unit.OHM);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Registers registers = new Registers(ByteRegisters.of(context, 0, 0));
        byte[] trim = new byte[256];
        registers.read(ID, trim, ID, 1);
        registers.read(VARIANT, trim, VARIANT, 1);
        String found = switch (trim[ID]) {
            case 0x61 -> trim[VARIANT] == 0 ? "bme680" : "bme688";
            case 0x60 -> "bme280";
            case 0x58 -> "bmp280";
            default -> "";
        };
        if (!found.equals(context.driver())) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    "the chip has ID 0x%02X; ".formatted(trim[ID])
                            + (found.isEmpty() ? "check its address and wires" : "use driver: " + found));
        }
        registers.read(0x8A, trim, 0x8A, 23);
        registers.read(0xE1, trim, 0xE1, 14);
        registers.read(0x00, trim, 0x00, 5);
        Meter meter = new Meter(registers, new Calibration(trim), context);
        SharedConversion shared = new SharedConversion(context.time(), 3, meter::measure);
        return port -> switch (port) {
            case "temperature" -> shared.sensor(0, Unit.CELSIUS);
            case "pressure" -> shared.sensor(1, Unit.PASCAL);
            case "humidity" -> shared.sensor(2, Unit.RELATIVE_HUMIDITY);
            default -> Sensor.of(Unit.OHM, meter::gas);
        };
    }

    /** The settings as the chip takes them, and how long it then measures without and with its heater. */
    private record Codes(int measurement, int humidity, int filter, int heating, Duration cold, Duration hot) {
        static Codes of(Settings settings) {
            int[] codes = OVERSAMPLING.stream()
                    .mapToInt(one -> 1 + Choices.code(one, settings.get(one), "", 1, 2, 4, 8, 16))
                    .toArray();
            Duration cold = Duration.ofNanos(
                    1_963_000L * OVERSAMPLING.stream().mapToInt(settings::get).sum() + 5_293_000);
            // Six bits of milliseconds, times a power of four.
            int wait = (int) settings.get(HEATER_TIME).toMillis();
            int factor = wait < 64 ? 0 : wait < 256 ? 1 : wait < 1024 ? 2 : 3;
            return new Codes(
                    codes[0] << 5 | codes[1] << 2 | FORCED,
                    codes[2],
                    Choices.code(FILTER, settings.get(FILTER), "", 0, 1, 3, 7, 15, 31, 63, 127) << 2,
                    factor << 6 | wait >> (2 * factor),
                    cold,
                    cold.plusMillis(wait));
        }
    }

    private static final class Meter {
        private final Registers registers;
        private final Calibration calibration;
        private final Timebase time;
        private final Codes codes;
        private final double plate;
        private final boolean high;
        private final ByteBuffer field = ByteBuffer.allocate(17);
        private final BooleanSupplier done = this::fetch;
        private double ambient = 25;

        Meter(Registers registers, Calibration calibration, DeviceContext context) {
            this.registers = registers;
            this.calibration = calibration;
            time = context.time();
            codes = Codes.of(context.settings());
            plate = context.settings().get(HEATER);
            high = context.driver().equals("bme688");
        }

        void measure(double[] values) {
            convert(0, codes.cold());
            int temperature = field.getInt(5) >>> 12;
            int pressure = field.getInt(2) >>> 12;
            if (temperature == RESET_VALUE && pressure == RESET_VALUE) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the chip's data is still at its reset value; check its supply");
            }
            ambient = calibration.celsius(temperature);
            values[0] = ambient;
            values[1] = calibration.pascals(pressure, ambient);
            values[2] = Math.max(0, Math.min(100, calibration.humidity(field.getChar(8), ambient)));
        }

        double gas() {
            registers.write(RES_HEAT, calibration.heater(plate, ambient));
            registers.write(GAS_WAIT, codes.heating());
            registers.write(CTRL_GAS_0, 0);
            convert(high ? 0x20 : 0x10, codes.hot());
            int word = field.getChar(high ? 15 : 13);
            if ((word & GAS_VALID_AND_STABLE) != GAS_VALID_AND_STABLE) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the plate did not reach its temperature; raise heater-time or lower heater");
            }
            return calibration.ohms(word >> 6, word & 0x0F, high);
        }

        private void convert(int runGas, Duration duration) {
            registers.write(CTRL_GAS_1, runGas);
            registers.write(CTRL_HUM, codes.humidity());
            // Writing this register makes the filter forget.
            if (registers.read(CONFIG) != codes.filter()) {
                registers.write(CONFIG, codes.filter());
            }
            registers.write(CTRL_MEAS, codes.measurement());
            time.sleep(duration);
            time.await(done, POLL, PATIENCE, "a measurement; check the chip's supply and wires");
        }

        /** Neither all zeros nor all ones pass for new data. */
        private boolean fetch() {
            registers.read(FIELD, field.array(), 0, 17);
            return (field.get(0) & (NEW_DATA | MEASURING)) == NEW_DATA;
        }
    }
}
