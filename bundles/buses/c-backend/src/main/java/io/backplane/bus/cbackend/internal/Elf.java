package io.backplane.bus.cbackend.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/**
 * What an ELF file's header says.
 *
 * @param architecture the processor and the ABI, in words
 * @param size the least number of bytes in the whole file
 */
record Elf(String architecture, long size) {
    private static final int HEADER = 64;
    private static final int MAGIC = 0x7F454C46;
    private static final int ARM_SOFT_FLOAT = 0x200;

    /** Returns nothing for another kind of file. */
    static Optional<Elf> read(InputStream in) throws IOException {
        ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER));
        if (header.limit() < HEADER || header.getInt(0) != MAGIC) {
            return Optional.empty();
        }
        boolean wide = header.get(4) == 2;
        boolean little = header.get(5) == 1;
        header.order(little ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int machine = Short.toUnsignedInt(header.getShort(18));
        String processor = switch (machine) {
            case 3, 62 -> "x86";
            case 40 -> (header.getInt(36) & ARM_SOFT_FLOAT) != 0 ? "soft-float ARM" : "ARM";
            case 183 -> "ARM";
            case 243 -> "RISC-V";
            default -> "ELF machine " + machine;
        };
        // The linker puts the section headers last.
        long sections = wide ? header.getLong(40) : Integer.toUnsignedLong(header.getInt(32));
        long entrySize = Short.toUnsignedLong(header.getShort(wide ? 58 : 46));
        long entries = Short.toUnsignedLong(header.getShort(wide ? 60 : 48));
        return Optional.of(new Elf(
                (wide ? "64-bit " : "32-bit ") + (little ? "" : "big-endian ") + processor,
                sections + entrySize * entries));
    }
}
