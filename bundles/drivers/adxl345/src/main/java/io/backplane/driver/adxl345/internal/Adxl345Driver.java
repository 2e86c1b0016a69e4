package io.backplane.driver.adxl345.internal;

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
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** Analog Devices' accelerometer, on I2C or four-wire SPI, at full resolution in every range. */
@Component
@Names("adxl345")
public final class Adxl345Driver implements Driver {
    private static final int DEVID = 0x00;
    private static final int OFSX = 0x1E;
    private static final int BW_RATE = 0x2C;
    private static final int POWER_CTL = 0x2D;
    private static final int DATA_FORMAT = 0x31;
    private static final int DATAX0 = 0x32;
    private static final int ID = 0xE5;
    private static final int LOW_POWER_BIT = 0x10;
    private static final int MEASURE = 0x08;
    private static final int FULL_RES = 0x08;
    private static final int SPI_BURST = 0x40;
    /** In m/s², at 256 counts for a g. An offset counts in fours. */
    private static final double COUNT = 9.80665 / 256;

    private static final List<String> AXES = List.of("x", "y", "z");

    private static final Setting<Double> RANGE = Setting.quantity(
                    "range", "g", 2, 16, "2, 4, 8 or 16 g; the steps are the same in each")
            .orElse("16 g");
    private static final Setting<Double> RATE = Setting.quantity(
                    "rate", Unit.HERTZ, 6.25, 3200, "100 Hz, halved or doubled; the bandwidth is half of it")
            .orElse("100 Hz");
    private static final Setting<Boolean> LOW_POWER = Setting.flag(
                    "low-power", "Draw less current, with more noise; for 12.5 to 400 Hz")
            .orElse("off");
    private static final Setting<List<Double>> OFFSETS = Setting.quantity(
                    "offsets", "m/s²", -19, 19, "What the chip adds to x, y and z")
            .optional()
            .list();

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Accelerometer with three axes", 0x53)
                .and(I2cTarget.BUS_OR_SPI, SpiTarget.speed(5_000_000), RANGE, RATE, LOW_POWER, OFFSETS);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        rate(settings);
        format(settings);
        if (settings.get(LOW_POWER) && (settings.get(RATE) < 12.5 || settings.get(RATE) > 400)) {
            throw new SettingException(LOW_POWER, "needs a rate from 12.5 to 400 Hz");
        }
        if (settings.find(OFFSETS).map(List::size).orElse(3) != 3) {
            throw new SettingException(OFFSETS, "give three, for x, y and z");
        }
        AXES.forEach(axis -> layout.sensor(axis, "m/s²"));
    }

    @Override
    public Device open(DeviceContext context) {

        Accelerometer accelerometer = new Accelerometer(ByteRegisters.of(context, 3, SPI_BURST), context);
        accelerometer.setUp(context.settings());
        SharedConversion axes = new SharedConversion(context.time(), 3, accelerometer::measure);
        return port -> axes.sensor(AXES.indexOf(port), Unit.NONE);
    }

    private static int rate(Settings settings) {
        int code = Choices.code(RATE, settings.get(RATE), "Hz", 6.25, 12.5, 25, 50, 100, 200, 400, 800, 1600, 3200);
        return (6 + code) | (settings.get(LOW_POWER) ? LOW_POWER_BIT : 0);
    }

    private static int format(Settings settings) {
        return FULL_RES | Choices.code(RANGE, settings.get(RANGE), "g", 2, 4, 8, 16);
    }

    private static final class Accelerometer {
        private final ByteRegisters chip;
        private final Timebase time;
        private final int rate;
        private final int format;
        private final long[] readyAt;
        /** From BW_RATE to DATAZ1, so that each reading also shows that the chip is measuring as it was told. */
        private final ByteBuffer block = ByteBuffer.allocate(12).order(ByteOrder.LITTLE_ENDIAN);

        Accelerometer(ByteRegisters chip, DeviceContext context) {
            this.chip = chip;
            time = context.time();
            rate = rate(context.settings());
            format = format(context.settings());
            readyAt = context.kept(1);
        }

        void setUp(Settings settings) {
            int id = chip.read(DEVID);
            if (id != ID) {
                throw new HardwareException(
                        HardwareException.Kind.IO,
                        String.format(
                                "its ID is 0x%02X, not the 0xE5 of an ADXL345%s",
                                id, id == 0xE6 ? "; that is an ADXL346" : "; check the wires"));
            }
            chip.read(OFSX, block.array(), 0, 3);
            byte[] offsets = new byte[3];
            List<Double> wanted = settings.find(OFFSETS).orElse(List.of());
            for (int axis = 0; axis < wanted.size(); axis++) {
                offsets[axis] = (byte) Math.round(wanted.get(axis) / (4 * COUNT));
            }
            boolean same = Arrays.equals(offsets, 0, 3, block.array(), 0, 3) && readBlock();
            if (!same || readyAt[0] == 0) {
                // It wakes in 1.1 ms and a period, and may have begun a period under the old settings.
                readyAt[0] = time.nanoTime() + 10_000_000 + (long) (2e9 / settings.get(RATE));
            }
            if (!same) {
                for (int axis = 0; axis < 3; axis++) {
                    chip.write(OFSX + axis, offsets[axis]);
                }
                chip.write(BW_RATE, rate);
                chip.write(DATA_FORMAT, format);
                chip.write(POWER_CTL, MEASURE);
            }
        }

        private boolean readBlock() {
            chip.read(BW_RATE, block.array(), 0, block.capacity());
            return block.get(0) == rate
                    && block.get(POWER_CTL - BW_RATE) == MEASURE
                    && block.get(DATA_FORMAT - BW_RATE) == format;
        }

        void measure(double[] axes) {
            time.sleepUntil(readyAt[0]);
            if (!readBlock()) {
                throw new HardwareException(
                        HardwareException.Kind.IO,
                        "the chip has lost its settings; check its supply and its data line");
            }
            int limit = 512 << (format & 3);
            for (int axis = 0; axis < 3; axis++) {
                int counts = block.getShort(DATAX0 - BW_RATE + 2 * axis);
                if (counts <= -limit || counts >= limit - 1) {
                    throw new HardwareException(
                            HardwareException.Kind.BAD_DATA,
                            AXES.get(axis) + " is at the end of the range; raise range");
                }
                axes[axis] = counts * COUNT;
            }
        }
    }
}
