package io.backplane.driver.pcf8574.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Expander;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Smbus;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import org.osgi.service.component.annotations.Component;

/** The PCF8574 and PCF8574A. A pin either sinks current or is weakly pulled up, which also makes it an input. */
@Component
@Names({"pcf8574", "pcf8574a"})
public final class Pcf8574Driver implements Driver {
    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare(
                        "GPIO expander with 8 lines that pull low and are weakly high",
                        name.endsWith("a") ? 0x38 : 0x20)
                .and(Expander.INTERRUPT);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.gpioLines(8);
    }

    @Override
    public Device open(DeviceContext context) {
        I2cTarget chip = I2cTarget.of(context);
        long[] kept = context.kept(2);
        // A reload can point the device at another chip.
        if (kept[1] != chip.address()) {
            kept[0] = 0;
            kept[1] = chip.address();
        }
        Lines lines = new Lines(context, new Smbus(chip.confirmedByBus(), false), kept);
        lines.restore();
        context.verify(lines::verify);
        return lines;
    }

    private static final class Lines extends Expander {
        private static final int WRITTEN = 0x100;

        private final DeviceContext context;
        private final Smbus chip;
        /** First the lines held low, and {@link #WRITTEN}. A read gives the pins, which an input can pull low too. */
        private final long[] kept;

        private boolean verifying;

        Lines(DeviceContext context, Smbus chip, long[] kept) {
            super(context, 8);
            this.context = context;
            this.chip = chip;
            this.kept = kept;
        }

        void restore() {
            if ((kept[0] & WRITTEN) != 0) {
                drive(0, 0);
            } else {
                readPins();
            }
        }

        /** A line that is high although it is held low means a reset, if writing the latch again cures it. */
        synchronized void verify() {
            int wrong = wronglyHigh();
            if (wrong != 0) {
                drive(0, 0);
                if (wronglyHigh() != wrong) {
                    throw new HardwareException(Kind.IO, "the expander has been reset; check its supply");
                }
            }
            context.setDegraded(
                    wrong == 0
                            ? null
                            : "line " + Integer.numberOfTrailingZeros(wrong)
                                    + " stays high while it is driven low; check the chip and what is wired to it");
        }

        private int wronglyHigh() {
            verifying = true;
            try {
                return samplePins() & heldLow();
            } finally {
                verifying = false;
            }
        }

        private int heldLow() {
            return (int) kept[0] & 0xFF;
        }

        @Override
        protected void setUp(int mask, GpioConfig config, int levels) {
            if (config.mode() == GpioConfig.Mode.OPEN_SOURCE
                    || config.bias() == GpioConfig.Bias.PULL_DOWN
                    || config.bias() == GpioConfig.Bias.NONE) {
                throw new HardwareException(Kind.UNSUPPORTED, "this expander's lines are always pulled up");
            }
            drive(mask, config.isOutput() ? levels : mask);
        }

        @Override
        protected void drive(int mask, int levels) {
            int low = ((int) kept[0] & ~mask) | (~levels & mask);
            chip.sendByte(~low);
            kept[0] = low | WRITTEN;
        }

        @Override
        protected int readPins() {
            int pins = chip.receiveByte();
            if (pins == 0xFF && heldLow() != 0 && !verifying) {
                throw new HardwareException(
                        Kind.BAD_DATA,
                        "the expander reads as all ones while it should hold lines low; check its supply");
            }
            return pins;
        }
    }
}
