package io.backplane.driver.ds1307.internal;

import java.time.DateTimeException;
import java.time.LocalDateTime;

/** Registers 0 to 6, which hold the time in binary-coded decimal on all these chips. */
final class TimeRegisters {
    static final int LENGTH = 7;

    private static final int TWELVE_HOURS = 0x40;
    private static final int AFTERNOON = 0x20;

    private TimeRegisters() {}

    /**
     * Ignores the DS3231's century bit, which systems disagree about.
     *
     * @throws DateTimeException if the registers hold no time
     */
    static LocalDateTime decode(byte[] registers) {
        int hours = registers[2];
        int hour = (hours & TWELVE_HOURS) == 0
                ? decimal(hours & 0x3F)
                : decimal(hours & 0x1F) % 12 + ((hours & AFTERNOON) == 0 ? 0 : 12);
        return LocalDateTime.of(
                2000 + decimal(registers[6] & 0xFF),
                decimal(registers[5] & 0x1F),
                decimal(registers[4] & 0x3F),
                hour,
                decimal(registers[1] & 0x7F),
                decimal(registers[0] & 0x7F));
    }

    /** Uses 24 hours, and counts weekdays from Sunday as Linux does. */
    static void encode(LocalDateTime time, byte[] registers) {
        registers[0] = coded(time.getSecond());
        registers[1] = coded(time.getMinute());
        registers[2] = coded(time.getHour());
        registers[3] = coded(time.getDayOfWeek().getValue() % 7 + 1);
        registers[4] = coded(time.getDayOfMonth());
        registers[5] = coded(time.getMonthValue());
        registers[6] = coded(time.getYear() % 100);
    }

    private static int decimal(int coded) {
        if (coded >> 4 > 9 || (coded & 0xF) > 9) {
            throw new DateTimeException(String.format("0x%02X is not decimal", coded));
        }
        return (coded >> 4) * 10 + (coded & 0xF);
    }

    private static byte coded(int decimal) {
        return (byte) ((decimal / 10) << 4 | decimal % 10);
    }
}
