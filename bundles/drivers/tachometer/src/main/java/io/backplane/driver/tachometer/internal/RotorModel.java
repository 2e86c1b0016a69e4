package io.backplane.driver.tachometer.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Transducer;
import org.osgi.service.component.annotations.Component;

/** A rotor that pulses its line as it turns. */
@Component
@Names("tachometer")
public final class RotorModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Rotor(context.settings().get(TachometerDriver.PULSES));
    }

    private record Rotor(int pulsesPerRevolution) implements Transducer {
        @Override
        public double fromLink(double hertz) {
            return hertz * 60 / pulsesPerRevolution;
        }

        @Override
        public double toLink(double rpm) {
            return rpm < 0 ? Double.NaN : rpm * pulsesPerRevolution / 60;
        }

        @Override
        public boolean pulses() {
            return true;
        }
    }
}
