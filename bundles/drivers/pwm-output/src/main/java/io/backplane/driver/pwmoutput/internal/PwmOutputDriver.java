package io.backplane.driver.pwmoutput.internal;

import io.backplane.bus.PwmChannel;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.port.Actuator;
import io.backplane.port.Port;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** Actuators that follow the width of a pulse: by its share of the period, or, for a servo, by its length. */
@Component
@Names({"pwm-output", "servo"})
public final class PwmOutputDriver implements Driver {
    private static final String SERVO = "servo";

    private static final Setting<String> CHANNEL = Setting.port("channel", PwmChannel.class, "The PWM channel");
    private static final Setting<Double> FREQUENCY = Setting.quantity(
                    "frequency", Unit.HERTZ, 0.1, 10e6, "The pulse rate; four-wire fans take 25 kHz")
            .orElse("1 kHz");
    private static final Setting<Double> SERVO_FREQUENCY = Setting.quantity(
                    "frequency", Unit.HERTZ, 10, 1000, "The pulse rate")
            .orElse("50 Hz");
    private static final Setting<PwmChannel.Polarity> POLARITY = Setting.choice(
                    "polarity", PwmChannel.Polarity.class, "Whether the pulse is high (normal) or low (inverted)")
            .orElse("normal");
    private static final Setting<Duration> MIN_PULSE =
            pulse("min-pulse", "The pulse at 0 %").orElse("1 ms");
    private static final Setting<Duration> MAX_PULSE = pulse(
                    "max-pulse", "The pulse at 100 %; less than min-pulse reverses the travel")
            .orElse("2 ms");

    @Override
    public Declaration declare(String name) {
        Declaration output = Declaration.of(
                name.equals(SERVO) ? "A hobby servo on a PWM channel" : "A fan, a heater or a dimmer on a PWM channel",
                CHANNEL,
                FREQUENCY,
                POLARITY,
                Outputs.INITIAL_PERCENT,
                Outputs.SAFE_PERCENT,
                Outputs.HOLD);
        return name.equals(SERVO)
                ? output.and(SERVO_FREQUENCY, Outputs.INITIAL_PERCENT.orElse("50%"), MIN_PULSE, MAX_PULSE)
                : output;
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Waveform waveform = waveform(settings);
        if (waveform.zeroNanos() == waveform.fullNanos()) {
            throw new SettingException(MAX_PULSE, "must differ from min-pulse");
        }
        if (Math.max(waveform.zeroNanos(), waveform.fullNanos()) > waveform.periodNanos()) {
            throw new SettingException(FREQUENCY, "leaves no room for the longest pulse; lower it");
        }
        layout.actuator(Layout.SOLE);
    }

    @Override
    public Device open(DeviceContext context) {
        Output output = new Output(context.port(CHANNEL, PwmChannel.class), waveform(context.settings()));
        output.set(context.startValue(Layout.SOLE, context.settings().get(Outputs.INITIAL_PERCENT)));
        return output;
    }

    static Waveform waveform(Settings settings) {
        long period = Math.round(1e9 / settings.get(FREQUENCY));
        return new Waveform(
                period,
                settings.find(MIN_PULSE).orElse(Duration.ZERO).toNanos(),
                settings.find(MAX_PULSE).orElse(Duration.ofNanos(period)).toNanos(),
                settings.get(POLARITY));
    }

    private static Setting<Duration> pulse(String name, String help) {
        return Setting.duration(name, Duration.ofNanos(100_000), Duration.ofMillis(5), help);
    }

    private static final class Output implements Device, Actuator {
        private final PwmChannel channel;
        private final Waveform waveform;

        Output(PwmChannel channel, Waveform waveform) {
            this.channel = channel;
            this.waveform = waveform;
        }

        @Override
        public Port port(String name) {
            return this;
        }

        @Override
        public void set(double percent) {
            channel.set(waveform.periodNanos(), waveform.pulseNanos(percent), waveform.polarity());
        }

        @Override
        public double get() {
            PwmChannel.State state = channel.state();
            if (!state.enabled() || state.periodNanos() == 0) {
                return 0;
            }
            // The hardware may have rounded the period, and may report an inverted wave as its complement.
            long pulse = state.polarity() == waveform.polarity()
                    ? state.dutyNanos()
                    : state.periodNanos() - state.dutyNanos();
            return waveform.percent((double) pulse * waveform.periodNanos() / state.periodNanos());
        }
    }
}
