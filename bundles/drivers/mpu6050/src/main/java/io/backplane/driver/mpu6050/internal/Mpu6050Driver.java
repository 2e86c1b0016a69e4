package io.backplane.driver.mpu6050.internal;

import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Component;

/** InvenSense's accelerometer and gyroscope. It samples all the time, and a reading is one burst of all seven values. */
@Component
@Names("mpu6050")
public final class Mpu6050Driver implements Driver {
    /** Followed by CONFIG, GYRO_CONFIG and ACCEL_CONFIG. */
    private static final int SMPLRT_DIV = 0x19;

    private static final int INT_PIN_CFG = 0x37;
    private static final int ACCEL_XOUT_H = 0x3B;
    private static final int PWR_MGMT_1 = 0x6B;
    private static final int WHO_AM_I = 0x75;
    private static final int I2C_BYPASS_EN = 0x02;
    /** Awake, on the clock of the X gyroscope, which the datasheet recommends. */
    private static final int RUNNING = 0x01;
    /** The gyroscopes start in 30 ms, and the slowest filter then settles. */
    private static final long START_NANOS = 150_000_000;

    private static final Map<Integer, String> SIBLINGS = Map.of(
            0x70,
            "MPU-6500",
            0x71,
            "MPU-9250",
            0x73,
            "MPU-9255",
            0x74,
            "MPU-6515",
            0x12,
            "ICM-20602",
            0xAF,
            "ICM-20608");

    /** In the order of the registers. */
    static final List<String> PORTS = List.of("x", "y", "z", "temperature", "rotation-x", "rotation-y", "rotation-z");

    private static final int TEMPERATURE = 3;

    private static final Setting<Double> RANGE =
            Setting.quantity("range", "g", 2, 16, "2, 4, 8 or 16 g").orElse("4 g");
    private static final Setting<Double> ROTATION_RANGE = Setting.quantity(
                    "rotation-range", "°/s", 250, 2000, "250, 500, 1000 or 2000 °/s")
            .orElse("500 °/s");
    private static final Setting<Double> BANDWIDTH = Setting.quantity(
                    "bandwidth", Unit.HERTZ, 5, 260, "The low-pass filter: 260, 184, 94, 44, 21, 10 or 5 Hz")
            .orElse("44 Hz");
    private static final Setting<Boolean> BYPASS = Setting.flag(
                    "bypass", "Join the auxiliary bus to this one, for the compass of a GY-86 or GY-87")
            .orElse("off");

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Accelerometer and gyroscope with three axes each", 0x68)
                .and(RANGE, ROTATION_RANGE, BANDWIDTH, BYPASS);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        configuration(settings);
        for (int i = 0; i < PORTS.size(); i++) {
            layout.sensor(PORTS.get(i), i < TEMPERATURE ? "m/s²" : i > TEMPERATURE ? "°/s" : Unit.CELSIUS.symbol());
        }
    }

    private static byte[] configuration(Settings settings) {
        return new byte[] {
            0,
            (byte) Choices.code(BANDWIDTH, settings.get(BANDWIDTH), "Hz", 260, 184, 94, 44, 21, 10, 5),
            (byte) (Choices.code(ROTATION_RANGE, settings.get(ROTATION_RANGE), "°/s", 250, 500, 1000, 2000) << 3),
            (byte) (Choices.code(RANGE, settings.get(RANGE), "g", 2, 4, 8, 16) << 3)
        };
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        Settings settings = context.settings();
        int id = chip.readByte(WHO_AM_I);
        if (id != 0x68) {
            throw new HardwareException(
                    HardwareException.Kind.IO,
                    String.format("its ID is 0x%02X, not the 0x68 of an MPU-6050; ", id)
                            + (SIBLINGS.containsKey(id)
                                    ? "that is an " + SIBLINGS.get(id)
                                    : "check the wires, and that this is not a clock at the same address"));
        }
        byte[] wanted = configuration(settings);
        byte[] found = new byte[wanted.length];
        chip.readMemory(SMPLRT_DIV, 1, found, 0, found.length);
        boolean same = Arrays.equals(found, wanted) && chip.readByte(PWR_MGMT_1) == RUNNING;
        long[] readyAt = context.kept(1);
        if (!same || readyAt[0] == 0) {
            readyAt[0] = context.time().nanoTime() + START_NANOS;
        }
        if (!same) {
            chip.writeByte(PWR_MGMT_1, RUNNING);
            chip.writeMemory(SMPLRT_DIV, 1, wanted, 0, wanted.length);
        }
        chip.writeByte(INT_PIN_CFG, settings.get(BYPASS) ? I2C_BYPASS_EN : 0);
        return new Imu(chip, context, readyAt[0]);
    }

    private static final class Imu implements Device {
        private final I2cTarget chip;
        private final Timebase time;
        private final long readyAt;
        private final double acceleration;
        private final double rotation;
        private final SharedConversion counts;
        private final ByteBuffer burst = ByteBuffer.allocate(2 * PORTS.size());

        Imu(I2cTarget chip, DeviceContext context, long readyAt) {
            this.chip = chip;
            this.readyAt = readyAt;
            time = context.time();
            acceleration = 9.80665 * context.settings().get(RANGE) / 32768;
            rotation = context.settings().get(ROTATION_RANGE) / 250 / 131;
            counts = new SharedConversion(time, PORTS.size(), this::measure);
        }

        @Override
        public Port port(String name) {
            int index = PORTS.indexOf(name);
            Sensor raw = counts.sensor(index, Unit.NONE);
            if (index == TEMPERATURE) {
                return Sensor.of(Unit.CELSIUS, () -> raw.read() / 340 + 36.53);
            }
            return Sensor.of(Unit.NONE, () -> {
                double value = raw.read();
                if (Math.abs(value) >= Short.MAX_VALUE) {
                    throw new HardwareException(
                            HardwareException.Kind.BAD_DATA,
                            "it is at the end of the range; raise "
                                    + (index < TEMPERATURE ? RANGE : ROTATION_RANGE).name());
                }
                return value * (index < TEMPERATURE ? acceleration : rotation);
            });
        }

        private void measure(double[] values) {
            time.sleepUntil(readyAt);
            chip.readMemory(ACCEL_XOUT_H, 1, burst.array(), 0, burst.capacity());
            // After a brown-out it sleeps, with zeros that would pass for 36.53 °C and a free fall.
            if (chip.readByte(PWR_MGMT_1) != RUNNING) {
                throw new HardwareException(
                        HardwareException.Kind.IO, "the chip has lost its settings; check its supply and SDA");
            }
            for (int i = 0; i < values.length; i++) {
                values[i] = burst.getShort(2 * i);
            }
        }
    }
}
