package io.backplane.service.modbus.internal;

import java.math.BigInteger;
import java.util.Locale;

/** How a number lies in registers. Its code is its bits, with no sign extension. */
enum NumberType {
    INT16(1),
    UINT16(1),
    INT32(2),
    UINT32(2),
    INT64(4),
    UINT64(4),
    FLOAT32(2),
    FLOAT64(4);

    final int words;

    NumberType(int words) {
        this.words = words;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean isFloat() {
        return this == FLOAT32 || this == FLOAT64;
    }

    boolean isSigned() {
        return this == INT16 || this == INT32 || this == INT64;
    }

    long mask() {
        return -1L >>> (64 - 16 * words);
    }

    double decode(long code) {
        return switch (this) {
            case INT16 -> (short) code;
            case INT32 -> (int) code;
            case UINT16, UINT32, INT64 -> (double) code;
            case UINT64 -> code >= 0 ? (double) code : 2.0 * (double) (code >>> 1 | (code & 1));
            case FLOAT32 -> Float.intBitsToFloat((int) code);
            case FLOAT64 -> Double.longBitsToDouble(code);
        };
    }

    boolean fits(double number) {
        if (isFloat()) {
            return Math.abs(number) <= (this == FLOAT32 ? Float.MAX_VALUE : Double.MAX_VALUE);
        }
        double limit = Math.scalb(1.0, 16 * words - (isSigned() ? 1 : 0));
        return Math.rint(number) < limit && Math.rint(number) >= (isSigned() ? -limit : 0);
    }

    /** Returns the code of the nearest number, which must {@link #fits fit}. */
    long encode(double number) {
        return switch (this) {
            case FLOAT32 -> Float.floatToIntBits((float) number) & mask();
            case FLOAT64 -> Double.doubleToLongBits(number);
            default -> number >= 0x1p63 ? (long) (number - 0x1p63) | Long.MIN_VALUE : (long) Math.rint(number) & mask();
        };
    }

    /** Returns the code of a number as people write it, exactly. After {@code 0x} come the bits themselves. */
    long parse(String text) {
        String plain = text.strip().toLowerCase(Locale.ROOT);
        if (plain.matches("0x[0-9a-f]{1," + 4 * words + "}")) {
            return Long.parseUnsignedLong(plain.substring(2), 16);
        }
        if (isFloat()
                && plain.matches("[-+]?[0-9.]{1,40}(e[-+]?[0-9]{1,3})?")
                && plain.matches("[^.]*[0-9]\\.?[^.]*")) {
            double number = Double.parseDouble(plain);
            if (fits(number)) {
                return encode(number);
            }
        } else if (plain.matches("[-+]?(0|[1-9][0-9]{0,19})")) {
            BigInteger number = new BigInteger(plain);
            if (number.bitLength() <= 16 * words - (isSigned() ? 1 : 0) && (isSigned() || number.signum() >= 0)) {
                return number.longValue() & mask();
            }
        }
        throw new IllegalArgumentException("'" + text + "' is no " + word());
    }

    /** Returns the number of a code, exactly. */
    Number exact(long code) {
        return switch (this) {
            case UINT64 -> new BigInteger(Long.toUnsignedString(code));
            case INT64 -> Long.valueOf(code);
            case FLOAT32 -> Double.valueOf(Float.toString(Float.intBitsToFloat((int) code)));
            case FLOAT64 -> Double.valueOf(decode(code));
            default -> Long.valueOf((long) decode(code));
        };
    }
}
