package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Node.Field;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The platform's deadlines, in nanoseconds.
 *
 * @param call how long a driver may spend in a call or in a step of a swap, and a caller may wait for its turn
 * @param open how long a device or an application may take to start, and a caller may wait for that
 * @param gap how long callers wait for a stopped driver to come back
 */
public record Timeouts(long call, long open, long gap) {
    /** What applies unless the wiring says otherwise. */
    public static final Timeouts DEFAULT = new Timeouts(5_000_000_000L, 15_000_000_000L, 3_000_000_000L);

    static Timeouts read(Map<String, Field> fields, Problems problems) {
        return new Timeouts(
                read(fields, "call", DEFAULT.call, problems),
                read(fields, "open", DEFAULT.open, problems),
                read(fields, "gap", DEFAULT.gap, problems));
    }

    private static long read(Map<String, Field> fields, String key, long fallback, Problems problems) {
        Field field = fields.get(key);
        List<String> texts = field == null ? null : field.texts(problems);
        if (field != null && texts != null) {
            try {
                return Setting.duration(key, Duration.ofMillis(100), Duration.ofMinutes(10), key)
                        .parse(texts)
                        .toNanos();
            } catch (SettingException e) {
                problems.add(field.place(), e.getMessage());
            }
        }
        return fallback;
    }
}
