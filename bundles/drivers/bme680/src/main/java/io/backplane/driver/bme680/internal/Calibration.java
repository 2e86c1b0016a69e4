package io.backplane.driver.bme680.internal;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The datasheet's formulas in floating point, over the trimming values at their addresses. */
final class Calibration {
    // By gas range, in percent: corrections of the converter's span, and of the range's current.
    private static final double[] SPAN = {0, 0, 0, 0, 0, -1, 0, -0.8, 0, 0, -0.2, -0.5, 0, -1, 0, 0};
    private static final double[] CURRENT = {0, 0, 0, 0, 0.1, 0.7, 0, -0.8, -0.1, 0, 0, 0, 0, 0, 0, 0};

    private final ByteBuffer trim;

    /** Takes all 256 registers, and refuses blank ones. */
    Calibration(byte[] registers) {
        trim = ByteBuffer.wrap(registers).order(ByteOrder.LITTLE_ENDIAN);
        for (int scale : new int[] {trim.getChar(0xE9), trim.getChar(0x8E)}) {
            if (scale == 0 || scale == 0xFFFF) {
                throw new HardwareException(
                        Kind.BAD_DATA, "the chip's calibration is blank; check its wires and supply");
            }
        }
    }

    double celsius(int raw) {
        double x = raw / 16_384.0 - trim.getChar(0xE9) / 1024.0;
        return x * (trim.getShort(0x8A) + x * trim.get(0x8C) / 4) / 5120;
    }

    double pascals(int raw, double celsius) {
        double t = 2560 * celsius - 64_000;
        double offset = t * (t * trim.get(0x99) / 0x1p31 + trim.getShort(0x96) / 8192.0) + 16.0 * trim.getShort(0x94);
        double gain = (1 + t * (t * trim.get(0x92) / 16_384 + trim.getShort(0x90)) / 0x1p34) * trim.getChar(0x8E);
        double p = (1_048_576 - raw - offset) * 6250 / gain;
        double bend =
                p * (trim.getShort(0x9C) / 0x1p15 + p * (trim.getShort(0x9E) / 0x1p31 + p * unsigned(0xA0) / 0x1p41));
        return p + bend / 16 + 8.0 * trim.get(0x98);
    }

    /** It is not limited to 0 to 100. */
    double humidity(int raw, double celsius) {
        int h1 = unsigned(0xE3) << 4 | (unsigned(0xE2) & 0x0F);
        int h2 = unsigned(0xE1) << 4 | unsigned(0xE2) >> 4;
        double gain = h2 / 0x1p18 * (1 + celsius * (trim.get(0xE5) / 0x1p14 + celsius * trim.get(0xE6) / 0x1p20));
        double h = (raw - 16.0 * h1 - celsius * trim.get(0xE4) / 2) * gain;
        return h + (unsigned(0xE7) / 0x1p14 + celsius * trim.get(0xE8) / 0x1p21) * h * h;
    }

    /** The BME688 has the high ranges. */
    double ohms(int raw, int range, boolean high) {
        if (high) {
            return 1e6 * (262_144 >> range) / (4096 + 3 * (raw - 512));
        }
        double span = (1340 + 5 * (trim.get(0x04) >> 4)) * (1 + SPAN[range] / 100);
        return 8e6 / ((1 + CURRENT[range] / 100) * (1 << range) * ((raw - 512) / span + 1));
    }

    /** Returns the code of the heater's resistance at a temperature. */
    int heater(double plate, double ambient) {
        double slope = trim.getShort(0xEB) / 0x1p15 * 0.0005 + 0.00235;
        double ohms = (trim.get(0xED) / 16.0 + 49) * (1 + slope * plate) + trim.get(0xEE) / 1024.0 * ambient;
        double code = 3.4 * (ohms * 4 / (4 + ((trim.get(0x02) >> 4) & 3)) / (1 + trim.get(0x00) * 0.002) - 25);
        return (int) Math.max(0, Math.min(255, code));
    }

    private int unsigned(int register) {
        return trim.get(register) & 0xFF;
    }
}
