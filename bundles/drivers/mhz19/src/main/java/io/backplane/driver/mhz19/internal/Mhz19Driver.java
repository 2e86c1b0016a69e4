package io.backplane.driver.mhz19.internal;

import io.backplane.bus.SerialConfig;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.SerialTarget;
import io.backplane.driver.Timebase;
import io.backplane.driver.WarmUp;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.PortKind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** Winsen's MH-Z19, MH-Z19B and MH-Z19C. */
@Component
@Names("mh-z19")
public final class Mhz19Driver implements Driver {
    private static final Setting<Boolean> SELF_CALIBRATION = Setting.flag(
                    "self-calibration",
                    "Whether the day's lowest value is taken for fresh air; if omitted, as the sensor has it")
            .optional();
    private static final Setting<Boolean> CALIBRATION_PORT = Setting.flag(
                    "calibration-port",
                    "Offer the port calibrate, which tells the sensor that it has been in air of 400 ppm for 20 min")
            .orElse("off");

    private static final byte[] READ = command(0x86, 0);
    private static final byte[] CALIBRATE_ZERO = command(0x87, 0);
    private static final int SET_SELF_CALIBRATION = 0x79;
    private static final byte[] HEADER = {(byte) 0xFF, (byte) 0x86};
    private static final long COMMAND_GAP_NANOS = 50_000_000;
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "Carbon dioxide sensor: MH-Z19, MH-Z19B or MH-Z19C",
                SerialTarget.BUS,
                SELF_CALIBRATION,
                CALIBRATION_PORT,
                WarmUp.TIME.orElse("3 min"));
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.sensor("co2", "ppm");
        if (settings.get(CALIBRATION_PORT)) {
            layout.value("calibrate", PortKind.action());
        }
    }

    @Override
    public Device open(DeviceContext context) {
        SerialTarget chip = SerialTarget.of(context, SerialConfig.of(9600));
        Timebase time = context.time();
        context.settings()
                .find(SELF_CALIBRATION)
                .ifPresent(on -> chip.send(command(SET_SELF_CALIBRATION, on ? 0xA0 : 0)));
        long listening = time.nanoTime() + COMMAND_GAP_NANOS;
        byte[] frame = new byte[9];
        Runnable fetch = new WarmUp(context).guard(() -> {
            time.sleepUntil(listening);
            chip.send(READ);
            chip.receive(HEADER, frame, PATIENCE);
            if (frame[8] != checksum(frame)) {
                throw new HardwareException(Kind.BAD_DATA, "the frame's checksum is wrong; check the wires");
            }
        });
        Sensor co2 = Sensor.of(Unit.NONE, () -> {
            fetch.run();
            int ppm = (frame[2] & 0xFF) << 8 | (frame[3] & 0xFF);
            if (ppm == 0) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the sensor measured 0 ppm; it is starting, or its supply is weak");
            }
            return ppm;
        });
        WritablePort calibrate = on -> {
            // The command has no answer, so make sure that the sensor is there, and warm.
            fetch.run();
            chip.send(CALIBRATE_ZERO);
        };
        return port -> port.equals("co2") ? co2 : calibrate;
    }

    private static byte[] command(int code, int value) {
        byte[] frame = {(byte) 0xFF, 1, (byte) code, (byte) value, 0, 0, 0, 0, 0};
        frame[8] = checksum(frame);
        return frame;
    }

    private static byte checksum(byte[] frame) {
        int sum = 0;
        for (int at = 1; at < 8; at++) {
            sum += frame[at];
        }
        return (byte) -sum;
    }
}
