package io.backplane.driver.mcp4725.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.PercentRegister;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** The MCP4725, as a percentage. It has no watchdog, so its output stays as it is when the platform dies. */
@Component
@Names("mcp4725")
public final class Mcp4725Driver implements Driver {
    static final Setting<Double> FULL_SCALE = Setting.quantity(
                    "full-scale",
                    Unit.PERCENT,
                    1,
                    100,
                    "The share of the chip's supply that 100 % stands for, such as what an amplifier makes 10 V of")
            .orElse("100%");

    private static final Setting<Double> POWER_ON = Setting.quantity(
                    "power-on",
                    Unit.PERCENT,
                    0,
                    100,
                    "The value from power-on until the platform runs, which the chip stores; if omitted, as stored")
            .optional();

    private static final int MAX_CODE = 4095;
    private static final int WRITE_EEPROM = 0x60;
    private static final int READY = 0x80;
    private static final int POWERED = 0x40;
    private static final int POWER_DOWN = 0x06;
    private static final Duration POLL = Duration.ofMillis(10);
    private static final Duration PATIENCE = Duration.ofMillis(100);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("12-bit DAC, such as for a fan's 0 to 10 V input behind an amplifier", 0x60)
                .and(FULL_SCALE, POWER_ON, Outputs.INITIAL_PERCENT, Outputs.SAFE_PERCENT, Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.actuator(Layout.SOLE);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        Converter converter =
                new Converter(I2cTarget.of(context), (int) Math.round(MAX_CODE * settings.get(FULL_SCALE) / 100));
        converter.awaitReady(context.time());
        settings.find(POWER_ON).ifPresent(percent -> converter.store(percent, context.time()));
        converter.output.set(context.startValue(Layout.SOLE, settings.get(Outputs.INITIAL_PERCENT)));
        context.verify(converter.output::verify);
        return port -> converter.output;
    }

    private static final class Converter {
        private final I2cTarget chip;
        private final PercentRegister output;
        /** The status, the output's code with its top bit first, and the EEPROM. */
        private final ByteBuffer state = ByteBuffer.allocate(5);

        private final ByteBuffer out = ByteBuffer.allocate(3);

        Converter(I2cTarget chip, int fullScale) {
            this.chip = chip;
            this.output = new PercentRegister(
                    fullScale, code -> chip.write(out.putChar(0, (char) code).array(), 0, 2), this::readCode);
        }

        /** Storing a value also puts it out, so it is done only when it differs. */
        void store(double percent, Timebase time) {
            if ((state.getChar(3) & 0x6FFF) != output.code(percent)) {
                chip.write(
                        out.put(0, (byte) WRITE_EEPROM)
                                .putChar(1, (char) (output.code(percent) << 4))
                                .array(),
                        0,
                        3);
                awaitReady(time);
            }
        }

        /** The chip ignores commands while it writes its EEPROM. */
        void awaitReady(Timebase time) {
            time.await(() -> (readStatus() & READY) != 0, POLL, PATIENCE, "the chip's EEPROM");
        }

        private int readCode() {
            return (readStatus() & POWER_DOWN) != 0 ? 0 : state.getChar(1) >> 4;
        }

        /** The MCP4728 has the same addresses, and its channel where the MCP4725 has unused bits. */
        private int readStatus() {
            chip.read(state.array(), 0, 5);
            if ((state.get(0) & POWERED) == 0 || (state.get(2) & 0x0F) != 0 || state.get(3) < 0) {
                throw new HardwareException(
                        Kind.IO, "the reply is not that of an MCP4725; check the chip's type, its supply and SDA");
            }
            return state.get(0);
        }
    }
}
