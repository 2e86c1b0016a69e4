package io.backplane.driver.sht3x.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** An SHT3x in single-shot mode. It is silent while it measures, and a result can be read once. */
@Component
@Names("sht3x")
public final class Sht3xModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("an SHT3x has two-byte commands and no registers");
    }

    private static final class Die implements I2cChip {
        private static final long MEASUREMENT_NANOS = 12_500_000;

        private final ChipContext context;
        /** Whether a result is coming or waiting, and from when. */
        private final long[] result;

        private final ByteBuffer reply = ByteBuffer.allocate(6).limit(0);
        private int command;
        private int count;

        Die(ChipContext context) {
            this.context = context;
            this.result = context.numbers("result", 2);
        }

        @Override
        public boolean start(int index, boolean read) {
            if (result[0] != 0 ? context.nanoTime() - result[1] < 0 : read) {
                return false;
            }
            count = 0;
            result[0] = 0;
            if (read) {
                reply.clear();
                put((context.sense("temperature") + 45) / 175);
                put(context.sense("humidity") / 100);
                reply.flip();
            }
            return true;
        }

        @Override
        public boolean write(int value) {
            command = (command << 8 | value) & 0xFFFF;
            if (++count == 2 && (command >> 8 == 0x24 || command >> 8 == 0x2C)) {
                result[0] = 1;
                // With clock stretching the chip acknowledges at once and makes the controller wait.
                result[1] = context.nanoTime() + (command >> 8 == 0x24 ? MEASUREMENT_NANOS : 0);
            }
            return true;
        }

        @Override
        public int read() {
            return reply.hasRemaining() ? reply.get() & 0xFF : 0xFF;
        }

        private void put(double fraction) {
            int word = (int) Math.round(65535 * Math.max(0, Math.min(1, fraction)));
            reply.putChar((char) word).put((byte) Crc.of(word));
        }
    }
}
