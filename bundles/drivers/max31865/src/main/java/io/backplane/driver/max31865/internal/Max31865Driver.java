package io.backplane.driver.max31865.internal;

import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.SpiTarget;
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
import java.nio.ByteBuffer;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** The MAX31865. The probe has current only during a reading, so that it does not warm itself, and is tested in each. */
@Component
@Names("max31865")
public final class Max31865Driver implements Driver {
    static final Setting<Double> PROBE = Setting.quantity(
                    "probe", Unit.OHM, 100, 1000, "The probe's resistance at 0 °C: 100 ohm for a PT100")
            .orElse("100 ohm");
    static final Setting<Double> REFERENCE = Setting.quantity(
            "reference",
            Unit.OHM,
            350,
            10_000,
            "The board's reference resistor; 400 or 430 ohm is usual for a PT100, and ten times that for a PT1000");

    private static final Setting<Integer> WIRES = Setting.integer(
                    "wires", 2, 4, "How many wires the probe is connected with")
            .orElse("4");
    private static final Setting<Double> MAINS = Setting.quantity(
                    "mains", Unit.HERTZ, 50, 60, "The hum to reject: 50 or 60 Hz")
            .orElse("50 Hz");

    private static final int WRITE_CONFIGURATION = 0x80;
    private static final int BIAS = 0x80;
    private static final int ONE_SHOT = 0x20;
    private static final int THREE_WIRES = 0x10;
    private static final int TEST = 0x04;
    private static final int CLEAR_FAULTS = 0x02;
    private static final Duration SETTLING = Duration.ofMillis(10);
    private static final Duration CONVERSION = Duration.ofMillis(66);

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "Converter for a PT100 or PT1000 probe",
                SpiTarget.BUS,
                SpiTarget.speed(5_000_000),
                PROBE,
                REFERENCE,
                WIRES,
                MAINS);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        idle(settings);
        double ratio = settings.get(REFERENCE) / settings.get(PROBE);
        if (ratio < 1.5 || ratio > 10) {
            throw new SettingException(REFERENCE, "must be 1.5 to 10 times probe; check both");
        }
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        Meter meter = new Meter(SpiTarget.of(context, 1), context.time(), idle(settings));
        // This stops continuous conversion, during which the filter may not change.
        meter.configure(CLEAR_FAULTS);
        meter.read(0);
        double scale = settings.get(REFERENCE) / settings.get(PROBE) / 32_768;
        return port -> Sensor.of(Unit.CELSIUS, () -> {
            double celsius = Platinum.celsius(meter.measure() * scale);
            if (!(celsius > -201 && celsius < 851)) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the probe is shorted or beyond its range; check it, and probe and reference");
            }
            return celsius;
        });
    }

    private static int idle(Settings settings) {
        return (settings.get(WIRES) == 3 ? THREE_WIRES : 0) | Choices.code(MAINS, settings.get(MAINS), "Hz", 60, 50);
    }

    private static final class Meter {
        private final SpiTarget chip;
        private final Timebase time;
        private final int idle;
        private final byte[] command = new byte[2];
        /** The configuration, the result, two thresholds and the faults. */
        private final ByteBuffer registers = ByteBuffer.allocate(8);

        Meter(SpiTarget chip, Timebase time, int idle) {
            this.chip = chip;
            this.time = time;
            this.idle = idle;
        }

        int measure() {
            configure(BIAS | CLEAR_FAULTS);
            time.sleep(SETTLING);
            configure(BIAS | TEST);
            time.sleep(SETTLING);
            configure(BIAS | ONE_SHOT);
            time.sleep(CONVERSION);
            read(BIAS);
            configure(0);
            int faults = registers.get(7) & 0xFC;
            if (faults != 0) {
                throw new HardwareException(
                        Kind.BAD_DATA,
                        "the chip reports fault 0x%02X: ".formatted(faults)
                                + ((faults & 0x04) != 0
                                        ? "an input has a foreign voltage"
                                        : (faults & 0x38) != 0
                                                ? "a wire is open or shorted; check also wires and the board's jumpers"
                                                : (faults & 0x80) != 0 ? "the probe is open" : "the probe is shorted"));
            }
            return registers.getChar(1) >> 1;
        }

        void configure(int bits) {
            command[0] = (byte) WRITE_CONFIGURATION;
            command[1] = (byte) (idle | bits);
            chip.write(command, 2);
        }

        /** The configuration is never all ones, and the high threshold never 0, so a stuck MISO shows. */
        void read(int expected) {
            command[0] = 0;
            chip.writeRead(command, 1, registers.array(), 0, 8);
            if ((registers.get(0) & ~ONE_SHOT & 0xFF) != (idle | expected) || registers.getChar(3) == 0) {
                throw new HardwareException(
                        Kind.IO, "the chip does not hold its configuration; check its supply and wires");
            }
        }
    }
}
