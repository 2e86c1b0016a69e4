package io.backplane.driver.mcp230xx.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Expander;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import org.osgi.service.component.annotations.Component;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The MCP23017 and MCP23008. Every change starts from the chip's own latch, so a swap has nothing to remember. */
@Component
@Names({"mcp23017", "mcp23008"})
public final class Mcp230xxDriver implements Driver {
    // The MCP23008's addresses. The MCP23017 has each register twice in a row, for its ports A and B.
    private static final int IODIR = 0x00;
    private static final int IPOL = 0x01;
    private static final int GPINTEN = 0x02;
    private static final int DEFVAL = 0x03;
    private static final int INTCON = 0x04;
    private static final int IOCON = 0x05;
    private static final int GPPU = 0x06;
    private static final int GPIO = 0x09;
    private static final int OLAT = 0x0A;
    /** The MCP23017's datasheet says so since revision D. Microchip reports the same fault for the MCP23008's GP7. */
    private static final int OUTPUTS_ONLY = 0x8080;

    private static final String AS_AN_INPUT =
            "as an input, it can corrupt SDA when it changes during a transfer; use another line";

    private static final int MIRROR = 0x40;
    private static final int NO_INCREMENT = 0x20;
    private static final int INTERRUPT_HIGH = 0x02;
    /** DEFVAL is not used for interrupts on change, so it holds this. Neither a reset nor a stuck SDA gives it. */
    private static final int MARK = 0xA5;

    private static final Logger LOG = LoggerFactory.getLogger(Mcp230xxDriver.class);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare(
                        banks(name) == 2
                                ? "GPIO expander: GPA0-7 are lines 0-7, GPB0-7 are 8-15; use 7 and 15 only as outputs"
                                : "GPIO expander with 8 lines; use 7 only as an output",
                        0x20)
                .and(Expander.INTERRUPT);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.gpioLines(8 * banks(name));
        for (int bank = 0; bank < banks(name); bank++) {
            layout.outputOnly(Integer.toString(8 * bank + 7), AS_AN_INPUT);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        int banks = banks(context.driver());
        Lines lines = new Lines(context, I2cTarget.of(context), banks);
        // Mirroring lets either INT pin serve both ports.
        lines.update(IOCON, MIRROR | NO_INCREMENT | INTERRUPT_HIGH, banks == 2 ? MIRROR : 0);
        lines.update(DEFVAL, 0xFF, MARK);
        context.verify(lines::verify);
        return lines;
    }

    static int banks(String name) {
        return name.equals("mcp23017") ? 2 : 1;
    }

    private static final class Lines extends Expander {
        private final I2cTarget chip;
        private final int banks;
        private final String name;
        /** By register, the bits that have been set through this device, and their values. */
        private final int[] setMasks = new int[OLAT + 1];

        private final int[] setBits = new int[OLAT + 1];
        private final long[] warned;
        private int openDrain;
        private int openSource;

        Lines(DeviceContext context, I2cTarget chip, int banks) {
            super(context, 8 * banks);
            this.chip = chip;
            this.banks = banks;
            this.name = context.name();
            this.warned = context.kept(1);
        }

        /** The chip has only push-pull outputs; the other kinds float by becoming inputs. */
        @Override
        protected void setUp(int mask, GpioConfig config, int levels) {
            if (config.bias() == GpioConfig.Bias.PULL_DOWN) {
                throw new HardwareException(Kind.UNSUPPORTED, "this expander has pull-up resistors only");
            }
            if (config.bias() != GpioConfig.Bias.AS_IS) {
                update(GPPU, mask, config.bias() == GpioConfig.Bias.PULL_UP ? mask : 0);
            }
            int fresh = config.isOutput() ? 0 : mask & OUTPUTS_ONLY & ~(int) warned[0];
            if (fresh != 0) {
                warned[0] |= fresh;
                LOG.warn("{}.{} should only be an output: {}", name, Integer.numberOfTrailingZeros(fresh), AS_AN_INPUT);
            }
            update(IPOL, mask, 0);
            int drain = config.mode() == GpioConfig.Mode.OPEN_DRAIN ? mask : 0;
            int source = config.mode() == GpioConfig.Mode.OPEN_SOURCE ? mask : 0;
            int floating = config.isOutput() ? (drain & levels) | (source & ~levels) : mask;
            // In this order no pin is driven to a level that was not asked for.
            update(IODIR, floating, floating);
            update(OLAT, config.isOutput() ? mask : 0, (levels & ~drain) | source);
            update(IODIR, mask & ~floating, 0);
            openDrain = (openDrain & ~mask) | drain;
            openSource = (openSource & ~mask) | source;
        }

        @Override
        protected void drive(int mask, int levels) {
            int pushPull = mask & ~(openDrain | openSource);
            requireMark();
            update(OLAT, pushPull, levels);
            update(IODIR, mask & ~pushPull, levels ^ openSource);
        }

        @Override
        protected int readPins() {
            int pins = banks == 1 ? chip.readByte(GPIO) : Character.reverseBytes((char) chip.readWord(2 * GPIO));
            // A reset leaves inputs floating and silent.
            requireMark();
            return pins;
        }

        @Override
        protected void watch(int mask) {
            update(INTCON, mask, 0);
            update(GPINTEN, mask, mask);
        }

        /** Fails as {@code IO}, since reopening is what sets the lines up again. */
        private void requireMark() {
            if (read(DEFVAL, 0xFF) != MARK) {
                throw new HardwareException(
                        Kind.IO, "the expander has been reset, or SDA is stuck; check its supply, RESET pin and wires");
            }
        }

        synchronized void verify() {
            requireMark();
            if (differs(IODIR) || differs(OLAT)) {
                throw new HardwareException(Kind.IO, "the expander's outputs have changed; check its supply");
            }
        }

        private boolean differs(int register) {
            return ((read(register, setMasks[register]) ^ setBits[register]) & setMasks[register]) != 0;
        }

        /** Changes the bits of {@code mask}, with no write to a port that already has them. */
        void update(int register, int mask, int bits) {
            int found = read(register, mask);
            int wanted = (found & ~mask) | (bits & mask);
            for (int bank = 0; bank < banks; bank++) {
                if (of(bank, found ^ wanted) != 0) {
                    chip.writeByte(register * banks + bank, of(bank, wanted));
                }
            }
            setMasks[register] |= mask;
            setBits[register] = (setBits[register] & ~mask) | (bits & mask);
        }

        /** Reads only the ports that {@code mask} touches. */
        private int read(int register, int mask) {
            int bits = 0;
            for (int bank = 0; bank < banks; bank++) {
                bits |= of(bank, mask) == 0 ? 0 : chip.readByte(register * banks + bank) << (8 * bank);
            }
            return bits;
        }

        private static int of(int bank, int bits) {
            return (bits >> (8 * bank)) & 0xFF;
        }
    }
}
