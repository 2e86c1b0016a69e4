package io.backplane.driver.ds1307.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.osgi.service.component.annotations.Component;

/** A clock with a good battery, which starts at the host's time. The time is latched at each START. */
@Component
@Names({"ds1307", "ds1338", "ds3231"})
public final class Ds1307Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Registers(context);
    }

    private static final class Registers extends RegisterChip {
        private final ChipContext context;
        private final byte[] registers;
        /** The second that the clock was set to, and the time at which that was. */
        private final ByteBuffer setting;

        private boolean written;

        Registers(ChipContext context) {
            super(context);
            this.context = context;
            this.registers =
                    context.persistentMemory("registers", context.driver().equals("ds3231") ? 0x13 : 0x40);
            this.setting = ByteBuffer.wrap(context.persistentMemory("setting", 16));
            if (setting.getLong(0) == -1) {
                Arrays.fill(registers, (byte) 0);
                setting.putLong(0, Instant.now().getEpochSecond()).putLong(8, context.nanoTime());
            }
        }

        @Override
        public boolean start(int index, boolean read) {
            stop();
            boolean halted = (registers[0] & 0x80) != 0;
            if (!halted) {
                long second = setting.getLong(0) + (context.nanoTime() - setting.getLong(8)) / 1_000_000_000;
                TimeRegisters.encode(LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC), registers);
            }
            return super.start(index, read);
        }

        @Override
        protected int next(int register) {
            return (register + 1) % registers.length;
        }

        @Override
        protected int readRegister(int register) {
            return registers[register % registers.length];
        }

        @Override
        protected void writeRegister(int register, int value) {
            registers[register % registers.length] = (byte) value;
            written |= register < TimeRegisters.LENGTH;
        }

        @Override
        public void stop() {
            if (written) {
                written = false;
                try {
                    setting.putLong(0, TimeRegisters.decode(registers).toEpochSecond(ZoneOffset.UTC));
                    setting.putLong(8, context.nanoTime());
                } catch (DateTimeException illogical) {
                    // The datasheets leave this undefined; halting makes it visible.
                    registers[0] |= (byte) 0x80;
                }
            }
        }
    }
}
