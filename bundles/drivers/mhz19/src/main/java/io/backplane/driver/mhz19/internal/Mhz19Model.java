package io.backplane.driver.mhz19.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.SerialChip;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** An MH-Z19B with a range of 5,000 ppm. It ignores a frame whose bytes after the first do not add up to 0. */
@Component
@Names("mh-z19")
public final class Mhz19Model implements ChipModel {
    private static final int LENGTH = 9;

    @Override
    public Chip create(ChipContext context) {
        return (SerialChip) (heard, said) -> {
            while (heard.remaining() >= LENGTH) {
                int at = heard.position();
                boolean valid = heard.getChar(at) == 0xFF01 && sum(heard, at + 1, 8) == 0;
                heard.position(at + (valid ? LENGTH : 1));
                int command = valid ? heard.get(at + 2) & 0xFF : 0;
                if (command == 0x86 || command == 0x79) {
                    long value =
                            command == 0x79 ? 0x0100 : Math.max(0, Math.min(5000, Math.round(context.sense("co2"))));
                    int start = said.position();
                    said.put((byte) 0xFF)
                            .put((byte) command)
                            .putChar((char) value)
                            .putInt(0x42000000);
                    said.put((byte) -sum(said, start + 1, 7));
                }
            }
        };
    }

    private static byte sum(ByteBuffer bytes, int from, int length) {
        byte sum = 0;
        for (int i = 0; i < length; i++) {
            sum += bytes.get(from + i);
        }
        return sum;
    }
}
