package io.backplane.driver.sdp8xx.internal;

import io.backplane.driver.CheckedWords;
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
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** The SDP800, SDP801, SDP810 and SDP811, measuring all the time. One that has lost power refuses reads, and is reopened. */
@Component
@Names("sdp8xx")
public final class Sdp8xxDriver implements Driver {
    enum Compensation {
        PRESSURE,
        MASS_FLOW
    }

    private static final Setting<Compensation> COMPENSATION = Setting.choice(
                    "compensation",
                    Compensation.class,
                    "What the temperature compensation is for: a pressure, or the mass flow in a bypass")
            .orElse("pressure");
    private static final Setting<Boolean> AVERAGING = Setting.flag(
                    "averaging", "Whether the chip smooths its samples between readings")
            .orElse("on");

    private static final int STOP = 0x3FF9;
    private static final int IDENTIFY = 0x367C;
    private static final int READ_IDENTITY = 0xE102;
    private static final int FAMILY = 0x0302;
    private static final Duration COMMAND_GAP = Duration.ofMillis(1);
    /** A result is there after 8 ms, and is accurate after 12 more. */
    private static final long START_NANOS = 20_000_000;

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Differential pressure sensor: SDP800 or SDP810, or at 0x26 SDP801 or SDP811", 0x25)
                .and(COMPENSATION, AVERAGING);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("differential-pressure", Unit.PASCAL);
        layout.sensor("temperature", Unit.CELSIUS);
    }

    @Override
    public Device open(DeviceContext context) {
        CheckedWords chip = new CheckedWords(I2cTarget.of(context));
        Timebase time = context.time();
        stop(chip);
        time.sleep(COMMAND_GAP);
        chip.send(IDENTIFY);
        chip.send(READ_IDENTITY);
        time.sleep(COMMAND_GAP);
        chip.receive(2);
        if (chip.word(0) != FAMILY) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    "the chip has product number 0x%04X%04X, so it is no SDP8xx; check the address"
                            .formatted(chip.word(0), chip.word(1)));
        }
        chip.send(startCommand(context.settings()));
        long accurateFrom = time.nanoTime() + START_NANOS;
        SharedConversion shared = new SharedConversion(time, 2, values -> {
            time.sleepUntil(accurateFrom);
            chip.receive(3);
            int raw = (short) chip.word(0);
            // The third word is the steps in a pascal: 60 or 240.
            values[0] = Math.abs(raw) >= Short.MAX_VALUE ? Double.NaN : (double) raw / chip.word(2);
            values[1] = (short) chip.word(1) / 200.0;
        });
        Sensor pressure = shared.sensor(0, Unit.PASCAL);
        return port -> port.equals("temperature")
                ? shared.sensor(1, Unit.CELSIUS)
                : Sensor.of(Unit.PASCAL, () -> inRange(pressure.read()));
    }

    /** A running chip takes no other command. Whether an idle one acknowledges this one does not matter. */
    private static void stop(CheckedWords chip) {
        try {
            chip.send(STOP);
        } catch (HardwareException e) {
            if (e.kind() != Kind.NACK) {
                throw e;
            }
        }
    }

    private static int startCommand(Settings settings) {
        boolean averaging = settings.get(AVERAGING);
        return switch (settings.get(COMPENSATION)) {
            case PRESSURE -> averaging ? 0x3615 : 0x361E;
            case MASS_FLOW -> averaging ? 0x3603 : 0x3608;
        };
    }

    private static double inRange(double pascals) {
        if (!Double.isFinite(pascals)) {
            throw new HardwareException(Kind.BAD_DATA, "the pressure is beyond the chip's range");
        }
        return pascals;
    }
}
