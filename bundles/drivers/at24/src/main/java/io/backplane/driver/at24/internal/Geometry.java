package io.backplane.driver.at24.internal;

/** The size of a chip and of its write pages, in bytes. */
record Geometry(int size, int page) {
    /** The name ends in the size in kilobits. */
    static Geometry of(String name) {
        int kilobits = Integer.parseInt(name.substring("at24c".length()));
        int page = kilobits <= 2 ? 8 : kilobits <= 16 ? 16 : kilobits <= 64 ? 32 : kilobits <= 256 ? 64 : 128;
        return new Geometry(kilobits * 128, page);
    }

    /** Returns the width of a memory address in bytes. */
    int width() {
        return size <= 2048 ? 1 : 2;
    }

    /** Returns how many bytes one I2C address reaches; small chips take the higher bits from the I2C address. */
    int block() {
        return Math.min(size, 1 << (8 * width()));
    }
}
