package io.backplane.driver.aht20.internal;

import io.backplane.driver.CheckedWords;
import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import org.osgi.service.component.annotations.Component;

/** An AHT20 that powers up uncalibrated. Until a measurement is done it is busy, and gives the one before. */
@Component
@Names("aht20")
public final class Aht20Model implements ChipModel {
    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        throw dump.cannot("an AHT20 has commands and no registers");
    }

    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    private static final class Die implements I2cChip {
        private static final long MEASUREMENT_NANOS = 75_000_000;

        private final ChipContext context;
        /** The status, five bytes of data and the CRC. */
        private final byte[] frame;

        private final long[] started;
        private int message;
        private int sent;

        Die(ChipContext context) {
            this.context = context;
            frame = context.memory("frame", new byte[] {0x10, 0, 0, 0, 0, 0, 0});
            started = context.numbers("started", 1);
        }

        @Override
        public boolean start(int index, boolean read) {
            message = 0;
            sent = 0;
            if (frame[0] < 0 && context.nanoTime() - started[0] >= MEASUREMENT_NANOS) {
                long data =
                        steps(context.sense("humidity") / 100) << 20 | steps((context.sense("temperature") + 50) / 200);
                for (int at = 1; at <= 5; at++) {
                    frame[at] = (byte) (data >> (40 - 8 * at));
                }
                frame[0] &= 0x7F;
            }
            frame[6] = (byte) CheckedWords.crc(frame, 0, 6);
            return true;
        }

        @Override
        public boolean write(int value) {
            message = message << 8 | value;
            if (message == 0xBE0800) {
                frame[0] |= 0x08;
            } else if (message == 0xAC3300) {
                frame[0] |= (byte) 0x80;
                started[0] = context.nanoTime();
            }
            return true;
        }

        @Override
        public int read() {
            return sent < frame.length ? frame[sent++] & 0xFF : 0xFF;
        }

        private static long steps(double fraction) {
            return Math.max(0, Math.min(0xFFFFF, Math.round(fraction * (1 << 20))));
        }
    }
}
