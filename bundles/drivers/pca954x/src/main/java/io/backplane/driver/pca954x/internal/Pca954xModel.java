package io.backplane.driver.pca954x.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** A switch's one register, with a bit for each branch. What is written takes effect at the STOP. */
@Component
@Names({"pca9546", "pca9548"})
public final class Pca954xModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        byte[] control = context.memory("control", new byte[2]);
        int branches = (1 << Pca954xDriver.branches(context.driver())) - 1;
        return new I2cChip() {
            @Override
            public boolean start(int index, boolean read) {
                return true;
            }

            @Override
            public boolean write(int value) {
                control[0] = (byte) (value & branches);
                return true;
            }

            @Override
            public int read() {
                return control[0] & 0xFF;
            }

            @Override
            public void stop() {
                control[1] = control[0];
            }

            @Override
            public boolean connects(String port) {
                return (control[1] & (1 << Integer.parseInt(port))) != 0;
            }
        };
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("a multiplexer has no registers; give the dump to a chip behind it");
    }
}
