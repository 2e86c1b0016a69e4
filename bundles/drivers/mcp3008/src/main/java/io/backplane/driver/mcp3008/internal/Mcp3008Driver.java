package io.backplane.driver.mcp3008.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Review;
import io.backplane.driver.SpiTarget;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;

/** The MCP3008 and MCP3004, with each input against ground. */
@Component
@Names({"mcp3008", "mcp3004"})
public final class Mcp3008Driver implements Driver {
    static final Setting<Double> REFERENCE = Setting.quantity(
                    "reference", Unit.VOLT, 0.25, 5.5, "The voltage on the VREF pin")
            .orElse("3.3 V");

    private static final Setting<String> WITNESS = Setting.text(
                    "witness",
                    "An input that is never at 0 V, or none. Without one, an absent chip reads 0 V unless MISO is pulled up")
            .optional();

    private static final int START = 0x01;
    private static final int SINGLE_ENDED = 0x80;
    /** The chip sends a 0 just before its result. */
    private static final int NULL_BIT = 0x04;

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "10-bit ADC with " + inputs(name) + " inputs",
                SpiTarget.BUS,
                SpiTarget.speed(3_600_000),
                REFERENCE,
                WITNESS);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        witness(name, settings);
        for (int input = 0; input < inputs(name); input++) {
            layout.sensor(Integer.toString(input), Unit.VOLT);
        }
    }

    @Override
    public void review(String name, Settings settings, Review review) {
        if (settings.find(WITNESS).isEmpty()) {
            review.warn(new SettingException(
                    WITNESS,
                    "is not given, so a dead chip may read 0 V with no error; name an input that is never at 0 V,"
                            + " or pull MISO up and write witness: none"));
        }
    }

    @Override
    public Device open(DeviceContext context) {
        SpiTarget plain = SpiTarget.of(context, 0);
        byte[] spare = new byte[3];
        // At 0 V the chip sends nothing but zeros, and it has no register to ask.
        SpiTarget chip = witness(context.driver(), context.settings())
                .map(input -> plain.confirmedBy(() -> convert(plain, spare, input) != 0))
                .orElse(plain);
        double reference = context.settings().get(REFERENCE);
        byte[] frame = new byte[3];
        convert(chip, frame, 0);
        return port -> {
            int input = Integer.parseInt(port);
            return Sensor.of(Unit.VOLT, () -> convert(chip, frame, input) * reference / 1024);
        };
    }

    private static Optional<Integer> witness(String name, Settings settings) {
        return settings.find(WITNESS)
                .filter(text -> !text.equalsIgnoreCase("none"))
                .map(text ->
                        Setting.integer(WITNESS.name(), 0, inputs(name) - 1, "").parse(List.of(text)));
    }

    static int inputs(String name) {
        return name.equals("mcp3004") ? 4 : 8;
    }

    private static int convert(SpiTarget chip, byte[] frame, int input) {
        frame[0] = START;
        frame[1] = (byte) (SINGLE_ENDED | input << 4);
        frame[2] = 0;
        chip.exchange(frame, frame.length);
        if ((frame[1] & NULL_BIT) != 0) {
            throw new HardwareException(Kind.IO, "no ADC answers; check its power, its chip select and MISO");
        }
        return (frame[1] & 0x03) << 8 | (frame[2] & 0xFF);
    }
}
