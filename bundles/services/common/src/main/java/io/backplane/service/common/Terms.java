package io.backplane.service.common;

import java.util.Locale;

/** The API's names as users meet them in commands, JSON and metrics. */
public final class Terms {
    private Terms() {}

    /** Turns {@code BAD_DATA} into {@code bad-data}. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Turns {@code BinaryOutput} into {@code binary-output}. */
    public static String of(Class<?> port) {
        return port.getSimpleName().replaceAll("(?<=[a-z])(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }
}
