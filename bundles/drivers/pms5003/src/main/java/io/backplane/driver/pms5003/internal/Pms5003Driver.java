package io.backplane.driver.pms5003.internal;

import io.backplane.bus.SerialConfig;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.SerialTarget;
import io.backplane.driver.SharedConversion;
import io.backplane.driver.Timebase;
import io.backplane.driver.WarmUp;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/**
 * Plantower's sensors with frames of 32 bytes, asked for one frame at a time. One that has lost power sends frames
 * unasked again, and then a reading waits for the next.
 */
@Component
@Names({"pms5003", "pms7003"})
public final class Pms5003Driver implements Driver {
    enum Calibration {
        ATMOSPHERIC,
        STANDARD
    }

    private static final Setting<Calibration> CALIBRATION = Setting.choice(
                    "calibration",
                    Calibration.class,
                    "Which masses to give: those for ambient air, or those for the factory's standard particles (CF=1)")
            .orElse("atmospheric");

    private static final List<String> MASSES = List.of("pm1", "pm2-5", "pm10");
    private static final PortKind COUNTS =
            PortKind.vector("/dL", "over-300nm", "over-500nm", "over-1um", "over-2500nm", "over-5um", "over-10um");

    private static final byte[] WAKE = HexFormat.of().parseHex("424DE400010174");
    private static final byte[] PASSIVE = HexFormat.of().parseHex("424DE100000170");
    private static final byte[] READ = HexFormat.of().parseHex("424DE200000171");
    /** With the length, which tells a measurement from an acknowledgement. */
    private static final byte[] HEADER = {0x42, 0x4D, 0x00, 0x1C};

    private static final int EMPTY_SUM = 0x42 + 0x4D + 0x1C;
    private static final Duration COMMAND_GAP = Duration.ofMillis(50);
    /** Unasked frames come up to 2.3 s apart. */
    private static final Duration PATIENCE = Duration.ofMillis(2400);

    @Override
    public Declaration declare(String name) {
        return Declaration.of("Particulate matter sensor", SerialTarget.BUS, CALIBRATION, WarmUp.TIME.orElse("30 s"));
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        MASSES.forEach(mass -> layout.sensor(mass, "µg/m³"));
        layout.value("particles", COUNTS);
    }

    @Override
    public Device open(DeviceContext context) {
        SerialTarget chip = SerialTarget.of(context, SerialConfig.of(9600));
        Timebase time = context.time();
        chip.send(WAKE);
        byte[] frame = new byte[32];
        ByteBuffer words = ByteBuffer.wrap(frame);
        boolean[] passive = {false};
        Runnable fetch = new WarmUp(context).guard(() -> {
            if (!passive[0]) {
                time.sleep(COMMAND_GAP);
                chip.send(PASSIVE);
                time.sleep(COMMAND_GAP);
                passive[0] = true;
            }
            chip.send(READ);
            chip.receive(HEADER, frame, PATIENCE);
            check(frame, words.getChar(30));
        });
        int firstMass = context.settings().get(CALIBRATION) == Calibration.STANDARD ? 4 : 10;
        SharedConversion shared = new SharedConversion(time, 9, values -> {
            fetch.run();
            for (int i = 0; i < values.length; i++) {
                values[i] = words.getChar((i < 3 ? firstMass : 10) + 2 * i);
            }
        });
        List<Sensor> counts =
                IntStream.range(3, 9).mapToObj(i -> shared.sensor(i, Unit.NONE)).toList();
        return port -> MASSES.contains(port)
                ? shared.sensor(MASSES.indexOf(port), Unit.NONE)
                : (ReadablePort) () -> counts.stream().mapToDouble(Sensor::read).toArray();
    }

    private static void check(byte[] frame, int checksum) {
        int sum = 0;
        for (int at = 0; at < 30; at++) {
            sum += frame[at] & 0xFF;
        }
        if (sum != checksum) {
            throw new HardwareException(Kind.BAD_DATA, "the frame's checksum is wrong; check the wires");
        }
        // Even in clean air, a measurement has the firmware's version.
        if (sum == EMPTY_SUM) {
            throw new HardwareException(Kind.BAD_DATA, "the sensor is starting, and has no result yet");
        }
    }
}
