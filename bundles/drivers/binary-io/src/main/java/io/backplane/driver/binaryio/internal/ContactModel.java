package io.backplane.driver.binaryio.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Transducer;
import org.osgi.service.component.annotations.Component;

/** What is on the far side of the line: a load, or a contact that rests in its off position. */
@Component
@Names({"binary-input", "binary-output"})
public final class ContactModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        GpioConfig.Bias bias = context.settings().get(Pin.BIAS);
        return new Contact(
                Pin.isActiveHigh(context.settings()),
                bias == GpioConfig.Bias.PULL_UP || bias == GpioConfig.Bias.PULL_DOWN);
    }

    private record Contact(boolean activeHigh, boolean biased) implements Transducer {
        @Override
        public double fromLink(double level) {
            return activeHigh ? level : 1 - level;
        }

        @Override
        public double toLink(double on) {
            // An open contact leaves the line to its bias, or else to a resistor on the board.
            return fromLink(Double.isNaN(on) && !biased ? 0 : on);
        }
    }
}
