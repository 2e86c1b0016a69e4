package io.backplane.driver.bme280.internal;

import io.backplane.setting.Names;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import io.backplane.sim.RegisterChip;
import io.backplane.sim.SpiChip;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.function.IntToDoubleFunction;
import org.osgi.service.component.annotations.Component;

/**
 * A BME280 or BMP280 on either bus, trimmed like the datasheet's example. Reads run through the registers, writes are
 * pairs of register and value, and data appears only when a measurement has had its typical time. The
 * filter has no effect.
 */
@Component
@Names({"bme280", "bmp280"})
public final class Bme280Model implements ChipModel {
    private static final String TRIM = "706B436718FC7D8E43D6D00B270B8C00F9FF8C3CF8C67017004B" + "6A01001329031E";

    @Override
    public Chip create(ChipContext context) {
        return new Die(context);
    }

    @Override
    public I2cChip replay(ChipContext context, Dump dump) {
        ChipModel frozen = same -> new Frozen(same);
        return frozen.replay(context, dump);
    }

    /** Registers of one byte each, whatever the dump's mode, with the last measurement and none under way. */
    private static final class Frozen extends RegisterChip {
        Frozen(ChipContext context) {
            super(context);
        }

        @Override
        protected int replayRegister(int register, Dump dump) {
            if (register == 0xF7 && dump.read(0xFA, 1) == 0x80 && (dump.read(0xFB, 1) | dump.read(0xFC, 1)) == 0) {
                throw dump.cannot("the chip had measured nothing since it got power");
            }
            return register == Die.STATUS ? 0 : dump.read(register, 1);
        }

        @Override
        protected int readRegister(int register) {
            return 0;
        }

        @Override
        protected void writeRegister(int register, int value) {}
    }

    private static final class Die implements I2cChip, SpiChip {
        private static final int CTRL_HUM = 0xF2;
        private static final int STATUS = 0xF3;
        private static final int CTRL_MEAS = 0xF4;

        private final ChipContext context;
        private final boolean humid;
        private final byte[] trim = HexFormat.of().parseHex(TRIM);
        private final byte[] registers;
        private final long[] pointer;
        private final long[] doneAt;
        private boolean expectsRegister;
        private boolean spiReading;

        Die(ChipContext context) {
            this.context = context;
            this.humid = Bme280Driver.hasHumidity(context.driver());
            this.registers = context.memory("registers", powerOn());
            this.pointer = context.numbers("pointer", 1);
            this.doneAt = context.numbers("measurement", 1);
        }

        @Override
        public boolean start(int index, boolean read) {
            select();
            return true;
        }

        @Override
        public void select() {
            expectsRegister = true;
            spiReading = false;
            if ((registers[CTRL_MEAS] & 3) != 0 && context.nanoTime() - doneAt[0] >= 0) {
                finishMeasurement();
            }
        }

        @Override
        public boolean write(int value) {
            if (expectsRegister) {
                pointer[0] = value;
            } else {
                store((int) pointer[0], value);
            }
            expectsRegister = !expectsRegister;
            return true;
        }

        @Override
        public int read() {
            return registers[(int) (pointer[0]++ & 0xFF)] & 0xFF;
        }

        @Override
        public int exchange(int value) {
            if (spiReading) {
                return read();
            }
            spiReading = expectsRegister && value >= 0x80;
            write(expectsRegister ? value | 0x80 : value);
            return 0xFF;
        }

        private void store(int register, int value) {
            if (register == 0xE0 && value == 0xB6) {
                System.arraycopy(powerOn(), 0, registers, 0, registers.length);
            } else if (register == CTRL_HUM || register == CTRL_MEAS || register == 0xF5) {
                registers[register] = (byte) value;
            }
            if (register == CTRL_MEAS) {
                int samples = samples(value >> 5) + samples(value >> 2) + samples(registers[CTRL_HUM]);
                doneAt[0] = context.nanoTime() + (humid ? 2_000_000 : 1_500_000) + 2_000_000L * samples;
                registers[STATUS] = (byte) ((value & 3) == 0 ? 0 : 0x08);
            }
        }

        private void finishMeasurement() {
            Calibration calibration = new Calibration(trim);
            int control = registers[CTRL_MEAS];
            int rawTemperature = search(20, calibration::celsius, context.sense("temperature"));
            double celsius = calibration.celsius(rawTemperature);
            put(0xFA, rawTemperature, samples(control >> 5));
            put(
                    0xF7,
                    search(20, raw -> -calibration.pascals(raw, celsius), -context.sense("pressure")),
                    samples(control >> 2));
            if (humid) {
                int humidity = samples(registers[CTRL_HUM]) == 0
                        ? 0x8000
                        : search(16, raw -> calibration.humidity(raw, celsius), context.sense("humidity"));
                ByteBuffer.wrap(registers).putShort(0xFD, (short) humidity);
            }
            registers[STATUS] = 0;
            registers[CTRL_MEAS] = (byte) ((control & 3) == 3 ? control : control & ~3);
        }

        /** One sample gives 16 bits, and each doubling one more. */
        private void put(int register, int raw, int samples) {
            int step = samples == 0 ? 1 : 16 / samples;
            int value = samples == 0 ? 0x80000 : Math.min(0xFFFFF, raw + step / 2) & -step;
            ByteBuffer.wrap(registers).putShort(register, (short) (value >> 4)).put(register + 2, (byte) (value << 4));
        }

        private byte[] powerOn() {
            ByteBuffer image = ByteBuffer.allocate(256).put(0x88, trim, 0, Calibration.FIRST_LENGTH);
            image.put(0xD0, (byte) (humid ? 0x60 : 0x58)).put(0xF7, (byte) 0x80).put(0xFA, (byte) 0x80);
            if (humid) {
                image.put(0xE1, trim, Calibration.FIRST_LENGTH, Calibration.SECOND_LENGTH)
                        .put(0xFD, (byte) 0x80);
            }
            return image.array();
        }

        private static int samples(int code) {
            return (1 << Math.min(5, code & 7)) / 2;
        }

        /** Finds the raw value that a rising formula turns into {@code target}. */
        private static int search(int bits, IntToDoubleFunction formula, double target) {
            int raw = 0;
            for (int bit = 1 << (bits - 1); bit > 0; bit >>= 1) {
                raw |= formula.applyAsDouble(raw | bit) <= target ? bit : 0;
            }
            return raw;
        }
    }
}
