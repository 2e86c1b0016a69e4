package io.backplane.bus;

/**
 * How to clock an SPI device. Nothing is inherited from the bus's previous user.
 *
 * @param mode 0 to 3: clock polarity times two, plus clock phase
 * @param speedHertz the highest clock rate that the chip accepts
 * @param bitsPerWord 1 to 32; a word takes 1, 2 or 4 bytes of a buffer, in the processor's byte order
 * @param lsbFirst whether the least significant bit goes first
 */
public record SpiConfig(int mode, int speedHertz, int bitsPerWord, boolean lsbFirst) {
    /** Mode 0, 1 MHz, 8 bits, most significant bit first: what applies until a device is configured. */
    public static final SpiConfig DEFAULT = new SpiConfig(0, 1_000_000, 8, false);

    public SpiConfig {
        if (mode < 0 || mode > 3 || speedHertz <= 0 || bitsPerWord < 1 || bitsPerWord > 32) {
            throw new IllegalArgumentException(
                    "SPI needs mode 0 to 3, a positive speed and 1 to 32 bits a word, not mode " + mode + ", "
                            + speedHertz + " Hz and " + bitsPerWord + " bits");
        }
    }
}
