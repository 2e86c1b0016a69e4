package io.backplane.driver.sht3x.internal;

/** Sensirion's checksum of a word: polynomial 0x31, starting from 0xFF. */
final class Crc {
    private Crc() {}

    static int of(int word) {
        int crc = word ^ 0xFF00;
        for (int bit = 0; bit < 16; bit++) {
            crc = (crc & 0x8000) != 0 ? (crc << 1) ^ 0x13100 : crc << 1;
        }
        return crc >> 8;
    }
}
