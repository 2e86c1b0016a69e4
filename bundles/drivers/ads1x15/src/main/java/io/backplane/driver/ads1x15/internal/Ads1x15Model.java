package io.backplane.driver.ads1x15.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.RegisterChip;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.HexFormat;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** An ADS1x15 whose oscillator is as slow as the datasheet allows. It keeps the previous result until it is done. */
@Component
@Names({"ads1115", "ads1015"})
public final class Ads1x15Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Registers(context);
    }

    private static final class Registers extends RegisterChip {
        private static final int CONFIGURATION = 1;

        private final ChipContext context;
        private final CharBuffer registers;
        /** The configuration under which a conversion is running, or 0, and when it ends. */
        private final long[] running;

        Registers(ChipContext context) {
            super(context);
            this.context = context;
            byte[] powerOn = HexFormat.of().parseHex("0000" + "0583" + "8000" + "7FFF");
            this.registers =
                    ByteBuffer.wrap(context.memory("registers", powerOn)).asCharBuffer();
            this.running = context.numbers("conversion", 2);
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
            catchUp();
            return registers.get(register & 3) | ((register & 3) == CONFIGURATION && running[0] == 0 ? 0x8000 : 0);
        }

        /** A dump holds one conversion, of the input and in the range that were selected then. */
        @Override
        protected int replayRegister(int register, Dump dump) {
            int dumped = dump.read(CONFIGURATION, 2);
            if (register != 0) {
                return register == CONFIGURATION ? registers.get(CONFIGURATION) | 0x8000 : dump.read(register, 2);
            }
            int wanted = registers.get(CONFIGURATION);
            int code = (short) dump.read(0, 2);
            if (dumped == 0x8583 && code == 0) {
                throw dump.cannot("the chip had converted nothing since it got power");
            } else if ((dumped & 0x8100) == 0x0100) {
                throw dump.cannot("the chip was converting, so its result may be another input's; dump it again");
            } else if (!input(dumped).equals(input(wanted))) {
                throw dump.cannot("it holds only the last conversion, which was of input " + input(dumped));
            } else if (code >= 32_768 - step() || code == -32_768) {
                throw dump.cannot("the input was beyond the chip's range of ±" + fullScale(dumped) + " V");
            }
            return limited(Math.round(code * fullScale(dumped) / fullScale(wanted)));
        }

        @Override
        protected void writeRegister(int register, int value) {
            catchUp();
            if ((register & 3) == CONFIGURATION) {
                registers.put(CONFIGURATION, (char) (value & 0x7FFF));
                if (running[0] == 0 && (value & 0x8100) != 0x0100) {
                    begin();
                }
            } else if ((register & 3) != 0) {
                registers.put(register & 3, (char) value);
            }
        }

        private static String input(int configuration) {
            return Ads1x15Driver.SELECTIONS.get((configuration >> 12) & 7);
        }

        private static double fullScale(int configuration) {
            return Ads1x15Driver.RANGES.get(Math.min(5, (configuration >> 9) & 7));
        }

        private int step() {
            return context.driver().equals("ads1115") ? 1 : 16;
        }

        private char limited(long code) {
            return (char) Math.max(-32_768, Math.min(32_768 - step(), code));
        }

        private void begin() {
            List<Integer> rates = Ads1x15Driver.rates(context.driver());
            running[0] = registers.get(CONFIGURATION) | 0x8000;
            int rate = rates.get(Math.min(rates.size() - 1, (int) (running[0] >> 5) & 7));
            running[1] = context.nanoTime() + Math.round(1e9 / (0.9 * rate));
        }

        private void catchUp() {
            if (running[0] == 0 || context.nanoTime() - running[1] < 0) {
                return;
            }
            double share = context.sense(input((int) running[0])) / fullScale((int) running[0]);
            registers.put(0, limited(Math.round(share * 32_768 / step()) * step()));
            running[0] = 0;
            if ((registers.get(CONFIGURATION) & 0x0100) == 0) {
                begin();
            }
        }
    }
}
