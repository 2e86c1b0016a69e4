package io.backplane.driver.bme280.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** One chip's trimming values, and the datasheet's floating-point compensation (BME280, section 8.1). */
final class Calibration {
    /** Registers 0x88 to 0xA1. */
    static final int FIRST_LENGTH = 26;
    /** Registers 0xE1 to 0xE7, which only the BME280 has. */
    static final int SECOND_LENGTH = 7;

    private final ByteBuffer trim;

    /** Takes both ranges, one after the other. */
    Calibration(byte[] registers) {
        trim = ByteBuffer.wrap(registers).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** A blank or unread memory would make the formulas divide by zero. */
    boolean isBlank() {
        return t(1) == 0 || t(1) == 0xFFFF || p(1) == 0;
    }

    double celsius(int raw) {
        double offset = raw / 16.0 - t(1);
        return (offset * t(2) / 1024 + offset * offset * t(3) / 0x1p26) / 5120;
    }

    double pascals(int raw, double celsius) {
        double warmth = celsius * 2560 - 64_000;
        double offset = (warmth * warmth * p(6) / 0x1p17) + (warmth * p(5) / 2) + p(4) * 0x1p16;
        double sensitivity = p(1) * (1 + (p(3) * warmth * warmth / 0x1p19 + p(2) * warmth) / 0x1p34);
        double linear = (0x1p20 - raw - offset / 4096) * 6250 / sensitivity;
        return linear + (p(9) * linear * linear / 0x1p31 + p(8) * linear / 0x1p15 + p(7)) / 16;
    }

    double humidity(int raw, double celsius) {
        double warmth = celsius * 5120 - 76_800;
        int h1 = trim.get(25) & 0xFF;
        int h2 = trim.getShort(26);
        int h3 = trim.get(28) & 0xFF;
        int h6 = trim.get(32);
        double gain = h2 / 0x1p16 * (1 + h6 * warmth / 0x1p26 * (1 + h3 * warmth / 0x1p26));
        double linear = (raw - h4() * 64.0 - h5() * warmth / 0x1p14) * gain;
        return Math.max(0, Math.min(100, linear * (1 - h1 * linear / 0x1p19)));
    }

    /** H4 and H5 are signed, have 12 bits and share register 0xE5. */
    int h4() {
        return trim.get(29) << 4 | (trim.get(30) & 0x0F);
    }

    int h5() {
        return trim.get(31) << 4 | (trim.get(30) & 0xF0) >> 4;
    }

    private int t(int number) {
        return number == 1 ? trim.getChar(0) : trim.getShort(2 * number - 2);
    }

    private int p(int number) {
        return number == 1 ? trim.getChar(6) : trim.getShort(2 * number + 4);
    }
}
