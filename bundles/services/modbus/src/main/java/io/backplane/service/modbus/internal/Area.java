package io.backplane.service.modbus.internal;

import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The four address spaces of a slave. */
enum Area {
    COIL(1, 0),
    DISCRETE(2, 1),
    HOLDING(3, 4),
    INPUT(4, 3);

    /** The function that reads it. */
    final int function;

    /** The first digit of its entries in the numbering of manuals, such as 40001. */
    final int digit;

    Area(int function, int digit) {
        this.function = function;
        this.digit = digit;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean holdsBits() {
        return this == COIL || this == DISCRETE;
    }

    boolean isWritable() {
        return this == COIL || this == HOLDING;
    }

    /** Returns the most entries that one request reads. */
    int mostRead() {
        return holdsBits() ? 2000 : 125;
    }

    int mostWritten() {
        return holdsBits() ? 1968 : 123;
    }

    /** Returns the bytes that so many entries take in a frame. */
    int bytes(int count) {
        return holdsBits() ? (count + 7) / 8 : 2 * count;
    }

    /** Returns the area that a function reads or writes, or null for a function that is not served. */
    static @Nullable Area of(int function) {
        return switch (function) {
            case 1, Pdu.WRITE_COIL, Pdu.WRITE_COILS -> COIL;
            case 2 -> DISCRETE;
            case 3, Pdu.WRITE_REGISTER, Pdu.WRITE_REGISTERS -> HOLDING;
            case 4 -> INPUT;
            default -> null;
        };
    }

    /** Reads an address, and refuses a decimal one that may be a number from a manual. */
    int address(String text) {
        String plain = text.strip();
        if (plain.matches("[0134][0-9]{4,5}")) {
            int first = plain.charAt(0) - '0';
            int number = Integer.parseInt(plain.substring(1));
            // Registers from 10000 on are common, and are seldom mistaken for inputs.
            boolean suspect = first != 1 || holdsBits() || plain.length() == 6;
            for (Area meant : values()) {
                if (meant.digit == first && suspect && number >= 1 && number <= 0x10000) {
                    int literal = Integer.parseInt(plain);
                    throw new SettingException(
                            Setting.text(word(), ""),
                            plain + " looks like a manual's number, which names the area and counts from 1. Addresses"
                                    + " count from 0, as on the wire, so write " + meant.word() + ": " + (number - 1)
                                    + (literal > 0xFFFF
                                            ? ""
                                            : String.format(
                                                    ", or 0x%04X if the address really is %d", literal, literal)));
                }
            }
        }
        return Setting.integer(word(), 0, 0xFFFF, "").parse(List.of(text));
    }
}
