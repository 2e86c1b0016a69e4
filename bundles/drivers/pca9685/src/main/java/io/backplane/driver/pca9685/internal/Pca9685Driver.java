package io.backplane.driver.pca9685.internal;

import io.backplane.bus.PwmChannel;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.BitSet;
import org.osgi.service.component.annotations.Component;

/** The PCA9685: sixteen channels of 4,096 steps that share one frequency. */
@Component
@Names("pca9685")
public final class Pca9685Driver implements Driver {
    private static final Setting<Double> OSCILLATOR = Setting.quantity(
                    "oscillator",
                    Unit.HERTZ,
                    20e6,
                    30e6,
                    "The internal clock as measured, which makes servo pulses exact")
            .orElse("25 MHz");
    private static final Setting<Boolean> OPEN_DRAIN =
            Setting.flag("open-drain", "Only pull the outputs low").orElse("off");

    private static final int MODE1 = 0x00;
    private static final int MODE2 = 0x01;
    private static final int FIRST_CHANNEL = 0x06;
    private static final int PRESCALE = 0xFE;
    private static final int RESTART = 0x80;
    private static final int AUTO_INCREMENT = 0x20;
    private static final int SLEEP = 0x10;
    private static final int TOTEM_POLE = 0x04;
    private static final int STEPS = 4096;
    /** In the ON count this bit holds the output high; in the OFF count, which wins, it holds it low. */
    private static final int FULL = 0x1000;

    private static final Duration OSCILLATOR_START = Duration.ofNanos(500_000);

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("PWM controller with 16 channels at one frequency, 24 to 1526 Hz", 0x40)
                .and(OSCILLATOR, OPEN_DRAIN);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        for (int channel = 0; channel < 16; channel++) {
            layout.port(Integer.toString(channel), PwmChannel.class);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Controller controller = new Controller(
                I2cTarget.of(context), context.time(), context.settings().get(OSCILLATOR));
        controller.adopt(context.settings().get(OPEN_DRAIN) ? 0 : TOTEM_POLE);
        context.verify(controller::requireAwake);
        return controller;
    }

    private static final class Controller implements Device {
        private final I2cTarget chip;
        private final Timebase time;
        private final double nanosPerPrescale;
        private final ByteBuffer counts = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
        /** The channels that were set through this device. What an earlier run left behind does not fix the period. */
        private final BitSet running = new BitSet();
        /** Is -1 while it is being changed. */
        private int prescale;

        Controller(I2cTarget chip, Timebase time, double hertz) {
            this.chip = chip;
            this.time = time;
            this.nanosPerPrescale = STEPS * 1e9 / hertz;
        }

        void adopt(int mode2) {
            if (chip.readByte(MODE2) != mode2) {
                chip.writeByte(MODE2, mode2);
            }
            if (!isAwake()) {
                wake();
            }
            prescale = chip.readByte(PRESCALE);
        }

        @Override
        public Port port(String name) {
            return new Channel(Integer.parseInt(name));
        }

        @Override
        public void release(String name) {
            running.clear(Integer.parseInt(name));
        }

        private boolean isAwake() {
            return (chip.readByte(MODE1) & ~RESTART) == AUTO_INCREMENT;
        }

        /** This also turns off the all-call address, 0x70, which multiplexers use too. */
        private void wake() {
            chip.writeByte(MODE1, AUTO_INCREMENT);
            time.sleep(OSCILLATOR_START);
            chip.writeByte(MODE1, AUTO_INCREMENT | RESTART);
        }

        private void requireAwake() {
            if (prescale >= 0 && !isAwake()) {
                throw new HardwareException(
                        Kind.IO, "the PWM controller has been reset, or SDA is stuck; check its supply and wires");
            }
        }

        private void tune(int channel, long periodNanos) {
            long wanted = Math.round(periodNanos / nanosPerPrescale) - 1;
            if (wanted < 3 || wanted > 255) {
                throw new HardwareException(Kind.INVALID, "a PCA9685 makes 24 to 1526 Hz, not " + hertz(periodNanos));
            }
            if (wanted != prescale && running.cardinality() > (running.get(channel) ? 1 : 0)) {
                throw new HardwareException(
                        Kind.INVALID,
                        "all channels of a PCA9685 share one frequency, now " + hertz(period()) + ", so not "
                                + hertz(periodNanos));
            }
            requireAwake();
            if (wanted != prescale) {
                prescale = -1;
                // Only a sleeping chip takes a new prescale.
                chip.writeByte(MODE1, AUTO_INCREMENT | SLEEP);
                chip.writeByte(PRESCALE, (int) wanted);
                wake();
                prescale = (int) wanted;
            }
        }

        private long period() {
            return Math.round((prescale + 1) * nanosPerPrescale);
        }

        private static String hertz(long periodNanos) {
            return Math.round(1e9 / periodNanos) + " Hz";
        }

        private final class Channel implements PwmChannel {
            private final int number;
            private Polarity polarity = Polarity.NORMAL;

            Channel(int number) {
                this.number = number;
            }

            @Override
            public void set(long periodNanos, long dutyNanos, Polarity polarity) {
                if (dutyNanos < 0 || dutyNanos > periodNanos) {
                    throw new HardwareException(Kind.INVALID, "the duty must lie within the period");
                }
                tune(number, periodNanos);
                int active = (int) Math.round((double) STEPS * dutyNanos / periodNanos);
                put(polarity == Polarity.NORMAL ? active : STEPS - active);
                this.polarity = polarity;
                running.set(number);
            }

            @Override
            public void disable() {
                requireAwake();
                put(0);
                running.clear(number);
            }

            @Override
            public PwmChannel.State state() {
                requireAwake();
                chip.readMemory(FIRST_CHANNEL + 4 * number, 1, counts.array(), 0, 4);
                int on = counts.getChar(0);
                int off = counts.getChar(2);
                int high = (off & FULL) != 0 ? 0 : (on & FULL) != 0 ? STEPS : (off - on) & (STEPS - 1);
                int active = polarity == Polarity.NORMAL ? high : STEPS - high;
                boolean enabled = prescale >= 0 && (running.get(number) || high > 0);
                return new PwmChannel.State(enabled, period(), period() * active / STEPS, polarity);
            }

            /** One transfer, since the output changes at its STOP. */
            private void put(int high) {
                counts.putChar(0, (char) (high == STEPS ? FULL : 0))
                        .putChar(2, (char) (high == 0 ? FULL : high % STEPS));
                chip.writeMemory(FIRST_CHANNEL + 4 * number, 1, counts.array(), 0, 4);
            }
        }
    }
}
