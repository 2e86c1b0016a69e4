package io.backplane.driver.mcp3008.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.SpiChip;
import org.osgi.service.component.annotations.Component;

/** An MCP3008, clock by clock: a start bit, four bits of selection, one to sample, a null bit and the result. */
@Component
@Names({"mcp3008", "mcp3004"})
public final class Mcp3008Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Converter(context, context.settings().get(Mcp3008Driver.REFERENCE));
    }

    private static final class Converter implements SpiChip {
        private final ChipContext context;
        private final double reference;
        private int clocks;
        private int selection;
        private int result;

        Converter(ChipContext context, double reference) {
            this.context = context;
            this.reference = reference;
        }

        @Override
        public void select() {
            clocks = 0;
            selection = 0;
        }

        @Override
        public int exchange(int value) {
            int reply = 0;
            for (int bit = 7; bit >= 0; bit--) {
                reply = reply << 1 | clock((value >> bit) & 1);
            }
            return reply;
        }

        /** The output floats, and so reads 1, until the null bit. */
        private int clock(int in) {
            clocks += clocks > 0 ? 1 : in;
            if (clocks <= 5) {
                selection = selection << 1 | in;
            } else if (clocks == 6) {
                int input = selection & (Mcp3008Driver.inputs(context.driver()) - 1);
                double volts = pin(input) - ((selection & 8) != 0 ? 0 : pin(input ^ 1));
                result = (int) Math.max(0, Math.min(1023, Math.round(1024 * volts / reference)));
            }
            return clocks <= 6 ? 1 : clocks <= 17 ? (result >> (17 - clocks)) & 1 : 0;
        }

        private double pin(int input) {
            return context.sense(Integer.toString(input));
        }
    }
}
