package io.backplane.driver.emc2101.internal;

import io.backplane.bus.PwmChannel.Polarity;
import io.backplane.driver.TachCount;
import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import org.osgi.service.component.annotations.Component;

/** An EMC2101 without its look-up table and spin-up. It powers up with the fan off and no tachometer. */
@Component
@Names("emc2101")
public final class Emc2101Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    private static final class Die extends RegisterChip {
        private static final int CONFIGURATION = 0x03;
        private static final int FAN_CONFIGURATION = 0x4A;
        private static final int FAN_SETTING = 0x4C;
        private static final int PWM_FREQUENCY = 0x4D;

        private final ChipContext context;
        private final byte[] registers;
        private final int pulses;
        private final boolean inverter;
        private final boolean diode;

        Die(ChipContext context) {
            super(context);
            this.context = context;
            pulses = context.settings().get(TachCount.PULSES);
            inverter = context.settings().get(Emc2101Driver.POLARITY) == Polarity.INVERTED;
            diode = context.settings().get(Emc2101Driver.REMOTE);
            registers = context.memory(
                    "registers",
                    ByteBuffer.allocate(256)
                            .put(0x04, (byte) 0x08)
                            .put(0x17, (byte) 0x12)
                            .put(FAN_CONFIGURATION, new byte[] {0x20, 0x3F, 0x00, 0x17, 0x01})
                            .put(0xFD, new byte[] {0x16, 0x5D, 0x01})
                            .array());
            drive();
        }

        @Override
        protected int next(int register) {
            return register;
        }

        @Override
        protected int readRegister(int register) {
            switch (register) {
                case 0x00 -> registers[0x00] = (byte) Math.max(-64, Math.min(127, Math.round(context.sense("local"))));
                case 0x01 -> {
                    long eighths =
                            diode ? Math.max(-512, Math.min(1023, Math.round(8 * context.sense("remote")))) : 8 * 127;
                    registers[0x01] = (byte) (eighths >> 3);
                    registers[0x10] = (byte) (eighths << 5);
                }
                case 0x46 -> {
                    double rpm = (registers[CONFIGURATION] & 0x04) == 0 ? 0 : context.sense("speed");
                    long count = rpm > 0 ? Math.min(0xFFFF, Math.round(5_400_000 / (rpm * pulses / 2))) : 0xFFFF;
                    registers[0x46] = (byte) count;
                    registers[0x47] = (byte) (count >> 8);
                }
                default -> {}
            }
            return registers[register] & 0xFF;
        }

        /** Only measurements and IDs are taken from a dump. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            boolean tach = register == 0x46 || register == 0x47;
            boolean temperature = register <= 0x01 || register == 0x10;
            if ((tach && (dump.read(CONFIGURATION, 1) & 0x04) == 0)
                    || (temperature && (dump.read(CONFIGURATION, 1) & 0x40) != 0)) {
                throw dump.cannot("the chip was not measuring this");
            }
            return tach || temperature || register >= 0xFD ? dump.read(register, 1) : readRegister(register);
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register < 0xFD && (register != FAN_SETTING || (registers[FAN_CONFIGURATION] & 0x20) != 0)) {
                registers[register] = (byte) value;
                drive();
            }
        }

        private void drive() {
            int full = (registers[CONFIGURATION] & 0x10) != 0 ? 63 : 2 * Math.max(1, registers[PWM_FREQUENCY] & 0x1F);
            double duty = Math.min(100, (registers[FAN_SETTING] & 0x3F) * 100.0 / full);
            context.drive("fan", ((registers[FAN_CONFIGURATION] & 0x10) != 0) == inverter ? duty : 100 - duty);
        }
    }
}
