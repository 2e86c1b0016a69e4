package io.backplane.core.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Wiring;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * What the platform runs on.
 *
 * @param compatible the device tree's names for the board, most specific first; none if there is no device tree
 * @param environment the variables from which secrets may come
 * @param controllers the kernel's names for what the device tree enables, such as {@code 48038000.mcasp}
 */
public record Machine(
        List<String> compatible, boolean simulated, Map<String, String> environment, Set<String> controllers) {
    /** A machine of which no controller is known. */
    public Machine(List<String> compatible, boolean simulated, Map<String, String> environment) {
        this(compatible, simulated, environment, Set.of());
    }

    /** Returns the position of a profile's most specific name in the device tree, or the largest integer. */
    int fit(Wiring profile, Problems problems) {
        return Math.min(fit(profile.texts("compatible", problems)), fit(profile.texts("also-compatible", problems)));
    }

    int fit(List<String> names) {
        return names.stream()
                .mapToInt(compatible::indexOf)
                .filter(index -> index >= 0)
                .min()
                .orElse(Integer.MAX_VALUE);
    }

    /** Reads the device tree below {@code root}. */
    public static Machine detect(Path root, boolean simulated) {
        for (String tree : List.of("proc/device-tree", "sys/firmware/devicetree/base")) {
            Path file = root.resolve(tree).resolve("compatible");
            if (Files.isReadable(file)) {
                try {
                    String names = new String(Files.readAllBytes(file), UTF_8).strip();
                    String[] enabled =
                            root.resolve("sys/bus/platform/devices").toFile().list();
                    return new Machine(
                            List.of(names.split("\0")),
                            simulated,
                            System.getenv(),
                            enabled == null ? Set.of() : Set.of(enabled));
                } catch (IOException e) {
                    LoggerFactory.getLogger(Machine.class).warn("Cannot read {}: {}", file, e.toString());
                }
            }
        }
        return new Machine(List.of(), simulated, System.getenv());
    }
}
