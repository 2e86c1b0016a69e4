package io.backplane.driver.ina219.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import org.osgi.service.component.annotations.Component;

/** The INA219's registers: conversion time, the ready and overflow flags, and no current until it is calibrated. */
@Component
@Names("ina219")
public final class Ina219Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Registers(context, context.settings().get(Ina219Driver.SHUNT));
    }

    private static final class Registers extends RegisterChip {
        private static final int CONFIGURATION = 0;
        private static final int SHUNT = 1;
        private static final int BUS = 2;
        private static final int POWER = 3;
        private static final int CURRENT = 4;
        private static final int CALIBRATION = 5;

        private final ChipContext context;
        private final double ohms;
        private final CharBuffer registers;
        /** Whether a triggered conversion is running, and when it ends. */
        private final long[] conversion;

        Registers(ChipContext context, double ohms) {
            super(context);
            this.context = context;
            this.ohms = ohms;
            byte[] powerOn = ByteBuffer.allocate(16).putChar((char) 0x399F).array();
            this.registers =
                    ByteBuffer.wrap(context.memory("registers", powerOn)).asCharBuffer();
            this.conversion = context.numbers("conversion", 2);
        }

        @Override
        protected int width(int register) {
            return 2;
        }

        @Override
        protected int next(int register) {
            return register;
        }

        @Override
        protected int readRegister(int register) {
            boolean continuous = (registers.get(CONFIGURATION) & 7) > 4;
            if (conversion[0] != 0 ? context.nanoTime() - conversion[1] >= 0 : continuous) {
                conversion[0] = 0;
                convert();
            }
            if (register == POWER) {
                registers.put(BUS, (char) (registers.get(BUS) & ~2));
            }
            return registers.get(register & 7);
        }

        /** The current follows from the dumped shunt voltage and the driver's calibration, whatever the chip's own was. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            if (register != BUS && register != CURRENT) {
                return dump.read(register, 2);
            }
            int configuration = dump.read(CONFIGURATION, 2);
            if ((configuration & 3) != 3) {
                throw dump.cannot("the chip was not measuring both its voltages");
            }
            int shunt = (short) dump.read(SHUNT, 2);
            int current = shunt * registers.get(CALIBRATION) / 4096;
            boolean clipped = Math.abs(shunt) >= shuntLimit(configuration) || current != (short) current;
            return register == CURRENT ? current : (dump.read(BUS, 2) & ~3) | 2 | (clipped ? 1 : 0);
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register == CALIBRATION) {
                registers.put(CALIBRATION, (char) (value & ~1));
            } else if (register == CONFIGURATION) {
                registers.put(CONFIGURATION, (char) value).put(BUS, (char) (registers.get(BUS) & ~2));
                conversion[0] = value & 3;
                conversion[1] = context.nanoTime() + 2 * 532_000L;
            }
        }

        private static int shuntLimit(int configuration) {
            return 4000 << ((configuration >> 11) & 3);
        }

        private void convert() {
            int limit = shuntLimit(registers.get(CONFIGURATION));
            long shunt = Math.max(-limit, Math.min(limit, Math.round(context.sense("current") * ohms / 10e-6)));
            long bus = Math.max(0, Math.min(8000, Math.round(context.sense("voltage") / 0.004)));
            long current = shunt * registers.get(CALIBRATION) / 4096;
            registers.put(SHUNT, (char) shunt).put(CURRENT, (char) current);
            registers.put(POWER, (char) (Math.abs(current) * bus / 5000));
            registers.put(BUS, (char) (bus << 3 | 2 | (current == (short) current ? 0 : 1)));
        }
    }
}
