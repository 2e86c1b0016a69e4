package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The platform's deadlines and periods, in nanoseconds.
 *
 * @param call how long a driver may spend in a call or in a step of a swap, and a caller may wait for its turn
 * @param open how long a device or an application may take to start, and a caller may wait for that
 * @param gap how long callers wait for a stopped driver to come back
 * @param save how long a change of a lasting value may go unsaved
 * @param verify how long a chip's outputs may go unchecked
 */
public record Timeouts(long call, long open, long gap, long save, long verify) {
    /** What applies unless the wiring says otherwise. */
    public static final Timeouts DEFAULT =
            new Timeouts(5_000_000_000L, 15_000_000_000L, 3_000_000_000L, 60_000_000_000L, 1_000_000_000L);

    static Timeouts read(Wiring wiring, Problems problems) {
        Map<String, Field> fields = wiring.timeouts();
        return new Timeouts(
                read(fields, deadline("call"), DEFAULT.call, problems),
                read(fields, deadline("open"), DEFAULT.open, problems),
                read(fields, deadline("gap"), DEFAULT.gap, problems),
                read(
                        wiring.heading(),
                        Setting.duration("save-every", Duration.ofSeconds(1), Duration.ofDays(1), ""),
                        DEFAULT.save,
                        problems),
                read(fields, deadline("verify"), DEFAULT.verify, problems));
    }

    private static Setting<Duration> deadline(String key) {
        return Setting.duration(key, Duration.ofMillis(100), Duration.ofMinutes(10), key);
    }

    private static long read(Map<String, Field> fields, Setting<Duration> setting, long fallback, Problems problems) {
        Field field = fields.get(setting.name());
        List<String> texts = field == null ? null : field.texts(problems);
        if (field != null && texts != null) {
            try {
                return setting.parse(texts).toNanos();
            } catch (SettingException e) {
                problems.add(field.place(), e.getMessage());
            }
        }
        return fallback;
    }
}
