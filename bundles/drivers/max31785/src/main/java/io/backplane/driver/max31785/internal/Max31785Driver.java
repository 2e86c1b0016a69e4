package io.backplane.driver.max31785.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.PercentRegister;
import io.backplane.driver.Smbus;
import io.backplane.driver.Timebase;
import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/** The MAX31785's fans, each under manual duty control. */
@Component
@Names("max31785")
public final class Max31785Driver implements Driver {
    static final Setting<Integer> FANS = Setting.integer("fans", 1, 6, "How many fans are used, from fan0 on")
            .orElse("6");

    private static final Setting<Integer> PULSES = Setting.integer(
                    "pulses", 1, 4, "Tachometer pulses per turn; if omitted, as stored in the chip")
            .optional();
    private static final Setting<Double> FREQUENCY = Setting.quantity(
                    "frequency",
                    Unit.HERTZ,
                    30,
                    25_000,
                    "The PWM frequency: 30, 50, 100 or 150 Hz, or 25 kHz; if omitted, as stored in the chip")
            .optional();
    private static final Map<Double, Integer> FREQUENCY_CODES = Map.of(30.0, 0, 50.0, 1, 100.0, 2, 150.0, 3, 25e3, 7);

    private static final int PAGE = 0x00;
    private static final int FAN_CONFIG_1_2 = 0x3A;
    private static final int FAN_COMMAND_1 = 0x3B;
    private static final int READ_FAN_SPEED_1 = 0x90;
    private static final int MFR_REVISION = 0x9B;
    private static final int MFR_FAN_CONFIG = 0xF1;
    private static final int ENABLED = 0x80;
    private static final int RPM_MODE = 0x40;
    private static final int PULSE_BITS = 0x30;
    private static final int FULL_DUTY = 10_000;
    /** The chip can refuse a command that follows another more closely; Linux leaves the same gap. */
    private static final long GAP_NANOS = 250_000;

    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare("Fan controller with six PWM outputs and tachometers", 0x52)
                .and(
                        FANS,
                        PULSES,
                        FREQUENCY,
                        Outputs.INITIAL_PERCENT.orElse("100%"),
                        Outputs.SAFE_PERCENT,
                        Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (!settings.find(FREQUENCY).map(FREQUENCY_CODES::containsKey).orElse(true)) {
            throw new SettingException(FREQUENCY, "use 30 Hz, 50 Hz, 100 Hz, 150 Hz or 25 kHz");
        }
        for (int fan = 0; fan < settings.get(FANS); fan++) {
            layout.actuator("fan" + fan);
            layout.sensor("speed" + fan, Unit.RPM);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        Controller controller = new Controller(I2cTarget.of(context), context.time(), settings.get(FANS));
        int revision = controller.chip().readWord(MFR_REVISION);
        if (!isKnown(revision)) {
            throw new HardwareException(
                    Kind.BAD_DATA,
                    String.format("the chip has revision 0x%04X, so it is no MAX31785; check the address", revision));
        }
        for (int fan = 0; fan < settings.get(FANS); fan++) {
            controller.adopt(fan, settings, context.startValue("fan" + fan, settings.get(Outputs.INITIAL_PERCENT)));
        }
        context.verify(controller::verifyNextFan);
        return controller;
    }

    private static boolean isKnown(int revision) {
        return revision >> 8 == 0x30;
    }

    private static final class Controller implements Device {
        private final Smbus chip;
        private final Timebase time;
        private final Duration gap = Duration.ofNanos(GAP_NANOS);

        /** Each reaches its fan only while that page is selected. */
        private final List<PercentRegister> fans;

        private int verified;

        Controller(I2cTarget target, Timebase time, int count) {
            Smbus plain = new Smbus(target, false);
            this.chip = new Smbus(
                    target.confirmedBy(() -> {
                        time.sleep(gap);
                        return isKnown(plain.readWord(MFR_REVISION));
                    }),
                    false);
            this.time = time;
            this.fans = IntStream.range(0, count)
                    .mapToObj(fan -> new PercentRegister(
                            FULL_DUTY, code -> chip().writeWord(FAN_COMMAND_1, code), this::command))
                    .toList();
        }

        /** One fan at a time keeps a loop waiting less, and a reset shows on any of them. */
        void verifyNextFan() {
            verified = (verified + 1) % fans.size();
            if ((page(verified).readByte(FAN_CONFIG_1_2) & (ENABLED | RPM_MODE)) != ENABLED) {
                throw new HardwareException(Kind.IO, "the fan controller has been reset; check its supply");
            }
            fans.get(verified).verify();
            // Unless TSFO is set, the chip ramps a fan to 100 % when it has had no command for 10 s.
            fans.get(verified).repeat();
        }

        private int command() {
            int command = chip().readWord(FAN_COMMAND_1);
            if (command >= 0x8000) {
                throw new HardwareException(Kind.IO, "the chip has gone back to automatic control");
            }
            return command;
        }

        @Override
        public Port port(String name) {
            int fan = name.charAt(name.length() - 1) - '0';
            if (name.startsWith("speed")) {
                return Sensor.of(Unit.RPM, () -> page(fan).readWord(READ_FAN_SPEED_1));
            }
            return new Actuator() {
                @Override
                public void set(double percent) {
                    page(fan);
                    fans.get(fan).set(percent);
                }

                @Override
                public double get() {
                    page(fan);
                    return fans.get(fan).get();
                }
            };
        }

        /** Changes only what differs, so a fan that already runs as it should is left alone. */
        void adopt(int fan, Settings settings, double percent) {
            int found = page(fan).readByte(FAN_CONFIG_1_2);
            int pulses = settings.find(PULSES).map(count -> (count - 1) << 4).orElse(found & PULSE_BITS);
            int wanted = (found & ~(RPM_MODE | PULSE_BITS)) | pulses | ENABLED;
            Optional<Integer> frequency = settings.find(FREQUENCY).map(FREQUENCY_CODES::get);
            if (frequency.isPresent()) {
                int extras = chip().readWord(MFR_FAN_CONFIG);
                if (extras >> 13 != frequency.get()) {
                    // Linux, too, changes this register only while the fan is disabled.
                    found &= ~ENABLED;
                    chip().writeByte(FAN_CONFIG_1_2, found);
                    chip().writeWord(MFR_FAN_CONFIG, (extras & 0x1FFF) | frequency.get() << 13);
                }
            }
            fans.get(fan).set(percent);
            if (found != wanted) {
                chip().writeByte(FAN_CONFIG_1_2, wanted);
            }
        }

        private Smbus page(int fan) {
            chip().writeByte(PAGE, fan);
            return chip();
        }

        /** Returns the chip for one command, once it is ready for it. */
        Smbus chip() {
            time.sleep(gap);
            return chip;
        }
    }
}
