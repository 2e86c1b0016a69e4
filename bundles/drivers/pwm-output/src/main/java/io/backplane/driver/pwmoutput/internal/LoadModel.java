package io.backplane.driver.pwmoutput.internal;

import io.backplane.bus.PwmChannel;
import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Transducer;
import org.osgi.service.component.annotations.Component;

/** A fan or a servo, which sees only for how much of the time its wire is high. */
@Component
@Names({"pwm-output", "servo"})
public final class LoadModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Load(PwmOutputDriver.waveform(context.settings()));
    }

    private record Load(Waveform waveform) implements Transducer {
        @Override
        public double fromLink(double percentHigh) {
            double active = waveform.polarity() == PwmChannel.Polarity.NORMAL ? percentHigh : 100 - percentHigh;
            return waveform.percent(Math.rint(active * waveform.periodNanos() / 100));
        }
    }
}
