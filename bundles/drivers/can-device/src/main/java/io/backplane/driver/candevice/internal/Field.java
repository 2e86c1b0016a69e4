package io.backplane.driver.candevice.internal;

import java.util.List;
import java.util.stream.IntStream;

/** A number's place and coding in a frame. Bit 0 is the lowest of the first byte, as in a DBC file. */
final class Field {
    enum Type {
        UNSIGNED,
        SIGNED,
        FLOAT
    }

    enum ByteOrder {
        /** Intel's, {@code @1} in a DBC file. The start bit is the least significant. */
        LITTLE_ENDIAN,
        /** Motorola's, {@code @0}. The start bit is the most significant. */
        BIG_ENDIAN
    }

    /** Where each bit is, from the least significant up. */
    private final int[] places;

    private final Type type;
    private final int bytes;

    Field(int start, int width, ByteOrder order, Type type) {
        this.type = type;
        places = new int[width];
        for (int i = 0, at = start; i < width; i++) {
            places[order == ByteOrder.LITTLE_ENDIAN ? i : width - 1 - i] = at;
            at += order == ByteOrder.LITTLE_ENDIAN ? 1 : at % 8 == 0 ? 15 : -1;
        }
        bytes = Math.max(places[0], places[width - 1]) / 8 + 1;
    }

    /** Returns how long a frame must be to hold it. */
    int bytes() {
        return bytes;
    }

    boolean isSwitch() {
        return places.length == 1;
    }

    List<Integer> places() {
        return IntStream.of(places).boxed().toList();
    }

    double least() {
        return type == Type.FLOAT ? -most() : type == Type.SIGNED ? -Math.scalb(1.0, places.length - 1) : 0;
    }

    double most() {
        return type == Type.FLOAT
                ? (places.length == Float.SIZE ? Float.MAX_VALUE : Double.MAX_VALUE)
                : Math.scalb(1.0, places.length - (type == Type.SIGNED ? 1 : 0)) - 1;
    }

    long bits(byte[] data) {
        long bits = 0;
        for (int i = 0; i < places.length; i++) {
            bits |= (long) (data[places[i] / 8] >> (places[i] % 8) & 1) << i;
        }
        return bits;
    }

    /** Returns as many of a number's lowest bits as it has room for. */
    long cut(long bits) {
        return bits & -1L >>> (Long.SIZE - places.length);
    }

    double count(byte[] data) {
        long bits = bits(data);
        int spare = Long.SIZE - places.length;
        return switch (type) {
            case UNSIGNED -> bits >= 0 ? (double) bits : 2.0 * (double) (bits >>> 1 | (bits & 1));
            case SIGNED -> (double) (bits << spare >> spare);
            case FLOAT -> spare == 0 ? Double.longBitsToDouble(bits) : Float.intBitsToFloat((int) bits);
        };
    }

    /** Puts in the nearest count that it can hold, and returns whether that changed the data. */
    boolean put(byte[] data, double count) {
        double held = Math.max(least(), Math.min(most(), count));
        long bits = type == Type.FLOAT
                ? (places.length == Float.SIZE ? Float.floatToIntBits((float) held) : Double.doubleToLongBits(held))
                : held < 0x1p63 || type == Type.SIGNED ? Math.round(held) : Math.round(held - 0x1p63) | Long.MIN_VALUE;
        boolean differs = cut(bits) != bits(data);
        for (int i = 0; i < places.length; i++) {
            int mask = 1 << (places[i] % 8);
            int at = places[i] / 8;
            data[at] = (byte) ((bits >> i & 1) != 0 ? data[at] | mask : data[at] & ~mask);
        }
        return differs;
    }
}
