package io.backplane.driver.bh1750.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** ROHM's ambient light sensor. It takes one-byte commands, and powers down after each measurement. */
@Component
@Names("bh1750")
public final class Bh1750Driver implements Driver {
    private static final int POWER_ON = 0x01;
    private static final int TIME_HIGH_BITS = 0x40;
    private static final int TIME_LOW_BITS = 0x60;
    private static final int USUAL_TIME = 69;

    /** Each mode's one-time command, and its counts for a lux and its longest measurement at the usual time. */
    enum Resolution {
        LOW(0x23, 1.2, 24),
        HIGH(0x20, 1.2, 180),
        HIGHEST(0x21, 2.4, 180);

        private final int command;
        private final double countsPerLux;
        private final int millis;

        Resolution(int command, double countsPerLux, int millis) {
            this.command = command;
            this.countsPerLux = countsPerLux;
            this.millis = millis;
        }
    }

    private static final Setting<Resolution> RESOLUTION = Setting.choice(
                    "resolution", Resolution.class, "Steps of 4 lx in 24 ms, or of 1 or 0.5 lx in 180 ms")
            .orElse("high");
    private static final Setting<Integer> TIME = Setting.integer(
                    "measurement-time",
                    31,
                    254,
                    "The register MTreg; more is finer and slower, and 31 reaches 121,000 lx")
            .orElse("69");
    static final Setting<Double> WINDOW = Setting.quantity(
                    "window", Unit.PERCENT, 1, 100, "The share of the light that passes the cover")
            .orElse("100%");

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Ambient light sensor", 0x23).and(RESOLUTION, TIME, WINDOW);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("light", "lx");
    }

    @Override
    public Device open(DeviceContext context) {
        // Darkness reads as zeros, and the chip has nothing else to read.
        Sensor meter = new Meter(I2cTarget.of(context).confirmedByBus(), context.settings(), context.time());
        return port -> meter;
    }

    private static final class Meter implements Sensor {
        private final I2cTarget chip;
        private final Timebase time;
        private final byte[] commands;
        private final Duration measurement;
        private final double countsPerLux;
        private final byte[] result = new byte[2];

        Meter(I2cTarget chip, Settings settings, Timebase time) {
            Resolution mode = settings.get(RESOLUTION);
            int length = settings.get(TIME);
            this.chip = chip;
            this.time = time;
            commands = new byte[] {
                POWER_ON,
                (byte) (TIME_HIGH_BITS | length >> 5),
                (byte) (TIME_LOW_BITS | (length & 0x1F)),
                (byte) mode.command
            };
            measurement = Duration.ofMillis(mode.millis).multipliedBy(length).dividedBy(USUAL_TIME);
            countsPerLux = mode.countsPerLux * length / USUAL_TIME * settings.get(WINDOW) / 100;
        }

        @Override
        public double read() {
            // The time cannot be read back and a brown-out resets it, so it is sent for each measurement.
            for (int i = 0; i < commands.length; i++) {
                chip.write(commands, i, 1);
            }
            time.sleep(measurement);
            chip.read(result, 0, 2);
            int counts = (result[0] & 0xFF) << 8 | (result[1] & 0xFF);
            if (counts >= 0xFFFC) {
                throw new HardwareException(
                        HardwareException.Kind.BAD_DATA,
                        "the light is beyond the range, or the chip reads as all ones; lower measurement-time");
            }
            return counts / countsPerLux;
        }

        @Override
        public Unit unit() {
            return Unit.NONE;
        }
    }
}
