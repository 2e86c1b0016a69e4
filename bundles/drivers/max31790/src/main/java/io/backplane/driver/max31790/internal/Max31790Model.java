package io.backplane.driver.max31790.internal;

import io.backplane.driver.TachCount;
import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/**
 * A MAX31790 in PWM mode that powers up at 50 %, without its ramps and spin-up. It finds out that its watchdog has run
 * out when it is next addressed, which also ends the full speed.
 */
@Component
@Names("max31790")
public final class Max31790Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    private static final class Die extends RegisterChip {
        private static final long[] WATCHDOG_SECONDS = {Long.MAX_VALUE, 5, 10, 30};
        private static final int COUNTS = 0x18;
        private static final int DUTIES = 0x40;
        private static final int STOPPED = 0x7FF;

        private final ChipContext context;
        private final ByteBuffer registers;
        private final long[] lastAccess;
        private final String[][] ports;
        private final int pulses;

        Die(ChipContext context) {
            super(context);
            this.context = context;
            ByteBuffer reset =
                    ByteBuffer.allocate(256).put((byte) 0x20).put((byte) 0xBB).put(0x14, (byte) 0x45);
            for (int fan = 0; fan < 6; fan++) {
                reset.put(0x08 + fan, (byte) 0x4C)
                        .putChar(DUTIES + 2 * fan, (char) 0x8000)
                        .putChar(0x50 + 2 * fan, (char) 0x3C00);
            }
            registers = ByteBuffer.wrap(context.memory("registers", reset.array()));
            lastAccess = context.numbers("access", 1);
            ports = IntStream.rangeClosed(1, context.settings().get(Max31790Driver.FANS))
                    .mapToObj(fan -> new String[] {"fan" + fan, "speed" + fan})
                    .toArray(String[][]::new);
            pulses = context.settings().get(TachCount.PULSES);
            drive(false);
        }

        @Override
        public boolean start(int index, boolean read) {
            if ((context.nanoTime() - lastAccess[0]) / 1_000_000_000 >= WATCHDOG_SECONDS[(registers.get(0) >> 1) & 3]) {
                registers.put(0, (byte) (registers.get(0) | 1));
                drive(true);
                drive(false);
            }
            lastAccess[0] = context.nanoTime();
            return super.start(index, read);
        }

        /** Returns the fan whose count a register is half of, or -1. */
        private int countOf(int register) {
            return register >= COUNTS && register < COUNTS + 2 * ports.length ? (register - COUNTS) / 2 : -1;
        }

        @Override
        protected int readRegister(int register) {
            int fan = countOf(register);
            return fan < 0 ? registers.get(register) & 0xFF : count(register, pulses * context.sense(ports[fan][1]));
        }

        /** A dumped count is in the range that the chip had then. The set-up is not taken from a dump. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            int fan = countOf(register);
            if (fan < 0) {
                return register >= 0x50 ? dump.read(register, 1) : readRegister(register);
            }
            if ((dump.read(0x02 + fan, 1) & 0x88) == 0) {
                throw dump.cannot("the chip was not measuring this fan");
            }
            int count = (dump.read(register & ~1, 1) << 8 | dump.read(register | 1, 1)) >> 5;
            return count(register, count == STOPPED ? 0 : scale(dump.read(0x08 + fan, 1)) / count);
        }

        private int count(int register, double pulsesPerMinute) {
            int fan = countOf(register);
            boolean counts = pulsesPerMinute > 0 && (registers.get(0x02 + fan) & 0x08) != 0;
            long count = counts
                    ? Math.min(STOPPED, Math.round(scale(registers.get(0x08 + fan)) / pulsesPerMinute))
                    : STOPPED;
            return (int) ((register & 1) == 0 ? count >> 3 : (count << 5) & 0xFF);
        }

        private static double scale(int dynamics) {
            return 60.0 * 8192 * Math.min(32, 1 << ((dynamics >> 5) & 7));
        }

        @Override
        protected void writeRegister(int register, int value) {
            registers.put(register, (byte) value);
        }

        @Override
        public void stop() {
            drive(false);
        }

        private void drive(boolean full) {
            for (int fan = 0; fan < ports.length; fan++) {
                boolean off = registers.get(0) < 0 || (registers.get(0x02 + fan) & 0x10) != 0;
                context.drive(
                        ports[fan][0], full ? 100 : off ? 0 : (registers.getChar(DUTIES + 2 * fan) >> 7) * 100.0 / 511);
            }
        }
    }
}
