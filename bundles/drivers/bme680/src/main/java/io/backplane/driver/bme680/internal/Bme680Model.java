package io.backplane.driver.bme680.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.RegisterChip;
import io.backplane.sim.SpiChip;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.function.IntToDoubleFunction;
import org.osgi.service.component.annotations.Component;

/**
 * A BME680 or BME688 in forced mode, without its filter, and with a real chip's trimming. It finds its raw values by
 * searching the driver's formulas, so only the tests' outside values can show those wrong.
 */
@Component
@Names({"bme680", "bme688"})
public final class Bme680Model implements ChipModel {
    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    private static final class Die extends RegisterChip implements SpiChip {
        private static final int FIELD = 0x1D;
        private static final int PAGE = 0x73;
        private static final int CTRL_MEAS = 0x74;

        private final ChipContext context;
        private final boolean high;
        private final ByteBuffer registers;
        private final Calibration calibration;
        private final long[] due;
        private int command;

        Die(ChipContext context) {
            super(context);
            this.context = context;
            high = context.driver().equals("bme688");
            byte[] memory = context.memory(
                    "registers",
                    ByteBuffer.allocate(256)
                            .put(0x00, HexFormat.of().parseHex("3000100000"))
                            .put(0x1F, HexFormat.of().parseHex("8000008000008000"))
                            .put(0x8A, HexFormat.of().parseHex("65670300418FEDD658008E1C7FFF2E1E000097F3B5F61E"))
                            .put(0xD0, (byte) 0x61)
                            .put(0xE1, HexFormat.of().parseHex("40542A002D14789CB9654E9FE212"))
                            .put(0xF0, (byte) (high ? 1 : 0))
                            .array());
            registers = ByteBuffer.wrap(memory);
            calibration = new Calibration(memory);
            due = context.numbers("due", 1);
        }

        private boolean heats() {
            return (registers.get(0x71) & (high ? 0x20 : 0x10)) != 0;
        }

        private int heatingMillis() {
            return heats() ? (registers.get(0x64) & 0x3F) << (2 * ((registers.get(0x64) >> 6) & 3)) : 0;
        }

        @Override
        protected int readRegister(int register) {
            if (registers.get(FIELD) == 0x20 && context.nanoTime() - due[0] >= 0) {
                finish();
            }
            return registers.get(register) & 0xFF;
        }

        @Override
        protected void writeRegister(int register, int value) {
            if (register >= 0x50 && register <= 0x75) {
                registers.put(register, (byte) value);
            }
            if (register == CTRL_MEAS && (value & 3) == 1) {
                int samples =
                        (1 << (value >> 5)) / 2 + (1 << ((value >> 2) & 7)) / 2 + (1 << (registers.get(0x72) & 7)) / 2;
                registers.put(FIELD, (byte) 0x20);
                due[0] = context.nanoTime() + 1_963_000L * samples + 5_000_000 + 1_000_000L * heatingMillis();
            }
        }

        private void finish() {
            int temperature = search(calibration::celsius, context.sense("temperature"), 1 << 20);
            double celsius = calibration.celsius(temperature);
            int pressure = search(raw -> -calibration.pascals(raw, celsius), -context.sense("pressure"), 1 << 20);
            int humidity = search(raw -> calibration.humidity(raw, celsius), context.sense("humidity"), 1 << 16);
            registers
                    .put(FIELD, (byte) 0x80)
                    .putInt(0x1F, pressure << 12)
                    .putInt(0x22, temperature << 12)
                    .putChar(0x25, (char) humidity);
            registers.putChar(high ? 0x2C : 0x2A, (char) (heats() ? gas() : 0)).put(CTRL_MEAS, (byte)
                    (registers.get(CTRL_MEAS) & ~3));
        }

        /** The plate needs 30 ms to get hot. */
        private int gas() {
            double ohms = context.sense("gas");
            int first = 0;
            while (first < 15 && calibration.ohms(1023, first, high) > ohms) {
                first++;
            }
            int range = first;
            boolean stable = heatingMillis() >= 30 && registers.get(0x5A) != 0;
            return search(raw -> -calibration.ohms(raw, range, high), -ohms, 1024) << 6
                    | (stable ? 0x30 : 0x20)
                    | range;
        }

        /** Returns the last raw value at which a rising function is not above a value. */
        private static int search(IntToDoubleFunction rising, double value, int count) {
            int raw = 0;
            for (int bit = count / 2; bit > 0; bit /= 2) {
                raw += rising.applyAsDouble(raw + bit) <= value ? bit : 0;
            }
            return raw;
        }

        @Override
        public void select() {
            command = -1;
        }

        @Override
        public int exchange(int value) {
            if (command < 0) {
                command = value;
                return 0xFF;
            }
            int address = command & 0x7F;
            int register = address == PAGE || (registers.get(PAGE) & 0x10) != 0 ? address : address | 0x80;
            if (command >= 0x80) {
                command = 0x80 | ((address + 1) & 0x7F);
                return readRegister(register);
            }
            writeRegister(register, value);
            command = -1;
            return 0xFF;
        }
    }
}
