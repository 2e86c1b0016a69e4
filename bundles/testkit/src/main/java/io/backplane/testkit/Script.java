package io.backplane.testkit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.function.Function;

/** The transfers that are still expected, in order. */
final class Script<T> {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

    private final Deque<T> steps = new ArrayDeque<>();

    static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replaceAll("\\s", ""));
    }

    static String hex(byte[] data, int offset, int length) {
        return HEX.formatHex(data, offset, offset + length);
    }

    void add(T step) {
        steps.add(step);
    }

    /** Returns the next step, if the driver's transfer is the one that it expects. */
    T take(String actual, Function<T, String> expectation) {
        T step = steps.poll();
        String expected = step == null ? "no more transfers" : expectation.apply(step);
        if (step == null || !expected.equals(actual)) {
            throw new AssertionError("expected " + expected + " but the driver made " + actual);
        }
        return step;
    }

    void requireDone(Function<T, String> expectation) {
        if (!steps.isEmpty()) {
            throw new AssertionError(
                    "the driver never made " + steps.stream().map(expectation).toList());
        }
    }
}
