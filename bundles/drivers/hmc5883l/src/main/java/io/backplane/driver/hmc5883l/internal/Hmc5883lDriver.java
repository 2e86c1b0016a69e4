package io.backplane.driver.hmc5883l.internal;

import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** Honeywell's magnetometer, in single measurements. */
@Component
@Names("hmc5883l")
public final class Hmc5883lDriver implements Driver {
    /** With CONFIGURATION_B, the gain, as its low byte. */
    private static final int CONFIGURATION = 0x00;

    private static final int MODE = 0x02;
    /** X, Z and Y, in that order. */
    private static final int DATA = 0x03;

    private static final int STATUS = 0x09;
    private static final int ID = 0x0A;
    private static final int RATE_15_HZ = 0x10;
    private static final int SINGLE = 0x01;
    private static final int READY = 0x01;
    private static final int OVERFLOW = -4096;
    /** READY stays set from the last measurement, and reading MODE locks the data, so only time shows the end. */
    private static final Duration MEASUREMENT = Duration.ofMillis(10);

    private static final List<String> AXES = List.of("x", "z", "y");

    private static final int[] COUNTS_PER_GAUSS = {1370, 1090, 820, 660, 440, 390, 330, 230};

    enum SelfTest {
        NONE,
        POSITIVE,
        NEGATIVE
    }

    private static final Setting<Double> RANGE = Setting.quantity(
                    "range", "µT", 88, 810, "88, 130, 190, 250, 400, 470, 560 or 810 µT; 100 µT is a gauss")
            .orElse("130 µT");
    private static final Setting<Integer> SAMPLES = Setting.integer(
                    "samples", 1, 8, "How many the chip averages: 1, 2, 4 or 8")
            .orElse("8");
    private static final Setting<SelfTest> SELF_TEST = Setting.choice(
                    "self-test",
                    SelfTest.class,
                    "Measure the chip's own field of about 110 µT, in place of the outside one")
            .orElse("none");

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Magnetometer with three axes; not the QMC5883L, which is at 0x0D", 0x1E)
                .and(RANGE, SAMPLES, SELF_TEST);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        configuration(settings);
        AXES.stream().sorted().forEach(axis -> layout.sensor(axis, "µT"));
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        byte[] id = new byte[3];
        chip.readMemory(ID, 1, id, 0, id.length);
        if (!Arrays.equals(id, new byte[] {'H', '4', '3'})) {
            throw new HardwareException(
                    HardwareException.Kind.IO,
                    "its ID is " + HexFormat.of().formatHex(id) + ", not the 483433 of an HMC5883L"
                            + (chip.address() == 0x0D
                                    ? "; the chip at 0x0D is a QMC5883L, which has other registers"
                                    : "; check the wires"));
        }
        Compass compass = new Compass(chip.confirmedBy(ID, 3), context);
        SharedConversion axes = new SharedConversion(context.time(), 3, compass::measure);
        return port -> axes.sensor(AXES.indexOf(port), Unit.NONE);
    }

    private static int configuration(Settings settings) {
        int bias = switch (settings.get(SELF_TEST)) {
            case NONE -> 0;
            case POSITIVE -> 1;
            case NEGATIVE -> 2;
        };
        return (Choices.code(SAMPLES, settings.get(SAMPLES), "", 1, 2, 4, 8) << 5 | RATE_15_HZ | bias) << 8
                | gain(settings) << 5;
    }

    private static int gain(Settings settings) {
        return Choices.code(RANGE, settings.get(RANGE), "µT", 88, 130, 190, 250, 400, 470, 560, 810);
    }

    private static final class Compass {
        private final I2cTarget chip;
        private final Timebase time;
        private final int gain;
        private final int configuration;
        private final ByteBuffer data = ByteBuffer.allocate(6);
        /** A new gain takes effect with the second measurement, which an earlier opening may not have made. */
        private boolean settled;

        Compass(I2cTarget chip, DeviceContext context) {
            Settings settings = context.settings();
            this.chip = chip;
            time = context.time();
            gain = gain(settings);
            configuration = configuration(settings);
        }

        void measure(double[] axes) {
            if (!settled || chip.readWord(CONFIGURATION) != configuration) {
                settled = false;
                chip.writeWord(CONFIGURATION, configuration);
                convert();
                settled = true;
            }
            convert();
            for (int axis = 0; axis < 3; axis++) {
                int counts = data.getShort(2 * axis);
                if (counts == OVERFLOW) {
                    throw new HardwareException(
                            HardwareException.Kind.BAD_DATA, AXES.get(axis) + " is beyond the range; raise range");
                }
                axes[axis] = 100.0 * counts / COUNTS_PER_GAUSS[gain];
            }
        }

        private void convert() {
            chip.writeByte(MODE, SINGLE);
            time.sleep(MEASUREMENT);
            // A self-test is two measurements.
            if ((configuration & 0x0300) != 0) {
                time.sleep(MEASUREMENT);
            }
            if ((chip.readByte(STATUS) & READY) == 0) {
                throw new HardwareException(
                        HardwareException.Kind.TIMEOUT, "the chip has not measured; check its supply");
            }
            chip.readMemory(DATA, 1, data.array(), 0, data.capacity());
        }
    }
}
