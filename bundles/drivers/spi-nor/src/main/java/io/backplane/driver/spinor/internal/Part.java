package io.backplane.driver.spinor.internal;

import io.backplane.driver.SpiTarget;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.nio.ByteBuffer;

/**
 * What a chip's JEDEC ID says about it.
 *
 * @param id the maker, the family and the capacity, a byte each
 * @param largeBlocks whether a block erase clears 256 KiB
 */
record Part(int id, boolean largeBlocks) {
    /** What a three-byte address reaches. */
    static final int MAX_SIZE = 1 << 24;

    private static final byte[] READ_ID = {(byte) 0x9F};

    /** A first byte that only announces the maker's, so the third is no capacity. */
    private static final int CONTINUATION = 0x7F;

    private static final int SPANSION_S25FL = 0x0102;
    private static final int INTEL_S33 = 0x8989;
    private static final int MACRONIX_MX25U = 0xC225;
    private static final int SST25 = 0xBF25;
    private static final int SST26 = 0xBF26;
    private static final int FIRST_ATMEL_DF = 0x1F44;
    private static final int LAST_ATMEL_DF = 0x1F48;

    static Part identify(SpiTarget chip) {
        byte[] reply = new byte[5];
        chip.writeRead(READ_ID, 1, reply, 1, 3);
        int id = ByteBuffer.wrap(reply).getInt();
        return switch (id) {
            case 0, 0xFFFFFF ->
                throw new HardwareException(
                        Kind.GONE, String.format("no flash answers (ID %06X); check its power and chip select", id));
            // The M25P128, S25FL512S and S70FL01GS.
            case 0x202018, 0x010220, 0x010221 -> new Part(id, true);
            // The S25FL128 and S25FL256 come with either size of block, which the fifth byte tells.
            case 0x012018, 0x010219 -> {
                chip.writeRead(READ_ID, 1, reply, 0, 5);
                yield new Part(id, reply[4] == 0);
            }
            default -> new Part(id, false);
        };
    }

    /** Returns the capacity in bytes, as far as it can be addressed. */
    int size() {
        int logarithm = logarithm();
        if (id >> 16 == CONTINUATION || logarithm < 0x10 || logarithm > 0x22) {
            throw new HardwareException(
                    Kind.UNSUPPORTED, String.format("the flash's ID %06X does not tell its size; add 'size'", id));
        }
        return Math.toIntExact(Math.min(1L << logarithm, MAX_SIZE));
    }

    /** An SST25, apart from the SST25VF064C, programs one byte for each command. */
    int pageSize() {
        return family() == SST25 && id != 0xBF254B ? 1 : 256;
    }

    /** Returns the status bits that show the protection with which the chip powers up, or 0 if it has none. */
    int powerOnProtection() {
        return switch (family()) {
            case SST25 -> 0x3C;
            case INTEL_S33 -> 0x1C;
            default -> family() >= FIRST_ATMEL_DF && family() <= LAST_ATMEL_DF ? 0x0C : 0;
        };
    }

    /** Whether the chip powers up locked, and takes a command of its own to unlock. */
    boolean needsGlobalUnlock() {
        return family() == SST26;
    }

    /** Most makers end the ID with the size's logarithm; some count from elsewhere, and SST has codes of its own. */
    private int logarithm() {
        int capacity = id & 0xFF;
        return switch (id) {
            case 0xBF258D -> 19;
            case 0xBF258E -> 20;
            case 0xBF2541, 0xBF2641 -> 21;
            case 0xBF254A, 0xBF2642 -> 22;
            case 0xBF254B, 0xBF2643 -> 23;
            default ->
                switch (family()) {
                    case SPANSION_S25FL -> capacity <= 0x16 ? capacity + 1 : capacity;
                    case INTEL_S33 -> capacity + 4;
                    case MACRONIX_MX25U -> capacity & 0x1F;
                    default -> capacity;
                };
        };
    }

    private int family() {
        return id >> 8;
    }
}
