package io.backplane.driver.emc230x.internal;

import io.backplane.bus.PwmChannel.Polarity;
import io.backplane.driver.TachCount;
import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;

/**
 * An EMC230x in direct mode, without its spin-up routine. It finds out that its watchdog has run out when it is next
 * addressed.
 */
@Component
@Names({"emc2301", "emc2302", "emc2303", "emc2305"})
public final class Emc230xModel implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    private static final class Die extends RegisterChip {
        private static final int CONFIGURATION = 0x20;
        private static final int STATUS = 0x24;
        private static final int LOCK = 0xEF;
        private static final long WATCHDOG_NANOS = 4_000_000_000L;

        private final ChipContext context;
        private final byte[] registers;
        private final long[] lastAccess;
        private final String[] fans;
        private final String[] speeds;
        private final int pulses;
        private final int inverters;

        Die(ChipContext context) {
            super(context);
            this.context = context;
            byte[] reset = new byte[256];
            reset[CONFIGURATION] = 0x40;
            for (int fan = 0x30; fan <= 0x70; fan += 0x10) {
                reset[fan + 1] = 0x01;
                reset[fan + 2] = 0x2B;
            }
            reset[0xFD] = (byte) (0x38 - Math.min(4, context.driver().charAt(6) - '0'));
            reset[0xFE] = 0x5D;
            registers = context.memory("registers", reset);
            lastAccess = context.numbers("access", 1);
            int count = context.settings().get(Emc230xDriver.FANS);
            fans = IntStream.rangeClosed(1, count).mapToObj(fan -> "fan" + fan).toArray(String[]::new);
            speeds = IntStream.rangeClosed(1, count)
                    .mapToObj(fan -> "speed" + fan)
                    .toArray(String[]::new);
            pulses = context.settings().get(TachCount.PULSES);
            inverters = context.settings().get(Emc230xDriver.POLARITY) == Polarity.INVERTED ? 0xFF : 0;
            drive();
        }

        @Override
        public boolean start(int index, boolean read) {
            if ((registers[CONFIGURATION] & 0x20) != 0 && context.nanoTime() - lastAccess[0] > WATCHDOG_NANOS) {
                registers[STATUS] |= (byte) 0x80;
                for (int fan = 0x30; fan <= 0x70; fan += 0x10) {
                    registers[fan] = -1;
                }
                drive();
            }
            lastAccess[0] = context.nanoTime();
            return super.start(index, read);
        }

        private boolean isTach(int register) {
            return (register & 0x0E) == 0x0E && register >= 0x30 && register < 0x30 + 0x10 * speeds.length;
        }

        @Override
        protected int readRegister(int register) {
            if (isTach(register)) {
                return tach(register, pulses * context.sense(speeds[(register >> 4) - 3]));
            }
            int value = registers[register] & 0xFF;
            if (register == STATUS) {
                registers[STATUS] = 0;
            }
            return value;
        }

        /** A dumped count is in the range that the chip had then. Only speeds and IDs are taken from a dump. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            if (!isTach(register)) {
                return register >= 0xFD ? dump.read(register, 1) : readRegister(register);
            }
            int count = (dump.read(register & ~1, 1) << 8 | dump.read(register | 1, 1)) >> 3;
            return tach(register, count >= 0x1FE0 ? 0 : scale(dump.read((register & 0xF0) + 2, 1)) / count);
        }

        private int tach(int register, double pulsesPerMinute) {
            double exact = scale(registers[(register & 0xF0) + 2]) / pulsesPerMinute;
            long word = (pulsesPerMinute > 0 ? Math.min(0x1FFF, Math.round(exact)) : 0x1FFF) << 3;
            return (int) ((register & 1) == 0 ? word >> 8 : word & 0xFF);
        }

        private static double scale(int configuration) {
            int edges = 3 + 2 * ((configuration >> 3) & 3);
            return (edges - 1) * 32_768.0 * 60 * (1 << ((configuration >> 5) & 3));
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register < 0xFD && register != STATUS && (register != CONFIGURATION || registers[LOCK] == 0)) {
                registers[register] = (byte) value;
                drive();
            }
        }

        private void drive() {
            for (int fan = 0; fan < fans.length; fan++) {
                double duty = (registers[0x30 + 0x10 * fan] & 0xFF) * 100 / 255.0;
                context.drive(fans[fan], (((registers[0x2A] ^ inverters) >> fan) & 1) == 0 ? duty : 100 - duty);
            }
        }
    }
}
