package io.backplane.driver.lm75.internal;

import static io.backplane.driver.lm75.internal.Thermostat.CONFIGURATION;
import static io.backplane.driver.lm75.internal.Thermostat.HIGH_LIMIT;
import static io.backplane.driver.lm75.internal.Thermostat.LOW_LIMIT;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Timebase;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.Locale;
import org.osgi.service.component.annotations.Component;

/** The LM75 family. The chips convert all the time, so a reading is one register. */
@Component
@Names({"lm75", "lm75a", "tmp102", "tmp105"})
public final class Lm75Driver implements Driver {
    private static final int TEMPERATURE = 0x00;
    private static final int SHUTDOWN = 0x01;
    private static final int ONE_SHOT = 0x80;
    private static final int TMP105_12_BITS = 0x60;
    /** The TMP102 sets this bit of its temperature when that has 13 bits. */
    private static final int TMP102_EXTENDED = 0x0001;

    /** Each chip's resolution, and its longest conversion at that resolution. */
    private enum Variant {
        LM75(9, 300),
        LM75A(11, 100),
        TMP102(12, 35),
        TMP105(12, 300);

        private final int bits;
        private final Duration conversion;

        Variant(int bits, int millis) {
            this.bits = bits;
            this.conversion = Duration.ofMillis(millis);
        }

        static Variant of(String name) {
            return valueOf(name.toUpperCase(Locale.ROOT));
        }
    }

    /** What opening had to do to the chip. */
    private enum Setup {
        NOTHING,
        /** Until its next conversion, the chip holds a true reading in coarser steps. */
        REFINED,
        /** Until its next conversion, the chip holds a reading of any age. */
        WOKEN
    }

    @Override
    public Declaration declare(String name) {
        String note = name.equals("lm75a") ? "; NXP's, which Linux calls lm75b. For Linux's 9-bit lm75a, use lm75" : "";
        return I2cTarget.declare(
                        "Thermometer with steps of " + 256.0 / (1 << Variant.of(name).bits) + " °C" + note, 0x48)
                .and(Thermostat.ABOVE, Thermostat.HYSTERESIS, Thermostat.ACTIVE_HIGH);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        Variant variant = Variant.of(context.driver());
        // The chips have no ID. A thermostat's limit may be 0 °C, but hardly both.
        I2cTarget confirmed = chip.confirmedBy(() -> holdsLimit(chip, HIGH_LIMIT) || holdsLimit(chip, LOW_LIMIT));
        Thermometer thermometer = new Thermometer(confirmed, variant, context.time(), configure(chip, variant));
        Thermostat.setUp(context, chip, confirmed, variant == Variant.TMP102);
        return port -> thermometer;
    }

    private static boolean holdsLimit(I2cTarget chip, int register) {
        int limit = chip.readWord(register);
        return limit != 0 && limit != 0xFFFF;
    }

    /** Wakes the chip at its full resolution, keeping its thermostat's settings. */
    private static Setup configure(I2cTarget chip, Variant variant) {
        if (variant == Variant.TMP102) {
            int found = chip.readWord(CONFIGURATION);
            boolean asleep = (found & SHUTDOWN << 8) != 0;
            if (asleep) {
                chip.writeWord(CONFIGURATION, found & ~((SHUTDOWN | ONE_SHOT) << 8));
            }
            return asleep ? Setup.WOKEN : Setup.NOTHING;
        }
        int found = chip.readByte(CONFIGURATION) & ~ONE_SHOT;
        int wanted = (found & ~SHUTDOWN) | (variant == Variant.TMP105 ? TMP105_12_BITS : 0);
        if (wanted == found) {
            return Setup.NOTHING;
        }
        chip.writeByte(CONFIGURATION, wanted);
        return (found & SHUTDOWN) != 0 ? Setup.WOKEN : Setup.REFINED;
    }

    private static final class Thermometer implements Sensor {
        private final I2cTarget chip;
        private final Variant variant;
        private final Timebase time;
        private final Setup setup;
        private final long convertedAt;

        Thermometer(I2cTarget chip, Variant variant, Timebase time, Setup setup) {
            this.chip = chip;
            this.variant = variant;
            this.time = time;
            this.setup = setup;
            this.convertedAt = time.nanoTime() + variant.conversion.toNanos();
        }

        @Override
        public double read() {
            if (setup == Setup.WOKEN) {
                time.sleepUntil(convertedAt);
            }
            int raw = chip.readWord(TEMPERATURE);
            // A chip that has just got power reads 0 until it has converted. A TMP105 would have needed configuring.
            if (raw == 0 && (variant != Variant.TMP105 || setup != Setup.NOTHING) && time.sleepUntil(convertedAt)) {
                raw = chip.readWord(TEMPERATURE);
            }
            if (variant == Variant.TMP102 && (raw & TMP102_EXTENDED) != 0) {
                return ((short) raw >> 3) / 16.0;
            }
            return (short) (raw & (0xFFFF << (16 - variant.bits))) / 256.0;
        }

        @Override
        public Unit unit() {
            return Unit.CELSIUS;
        }
    }
}
