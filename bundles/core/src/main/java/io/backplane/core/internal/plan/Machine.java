package io.backplane.core.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * What the platform runs on.
 *
 * @param compatible the device tree's names for the board, most specific first; none if there is no device tree
 * @param environment the variables from which secrets may come
 */
public record Machine(List<String> compatible, boolean simulated, Map<String, String> environment) {
    /** Reads the device tree below {@code root}. */
    public static Machine detect(Path root, boolean simulated) {
        for (String tree : List.of("proc/device-tree", "sys/firmware/devicetree/base")) {
            Path file = root.resolve(tree).resolve("compatible");
            if (Files.isReadable(file)) {
                try {
                    String names = new String(Files.readAllBytes(file), UTF_8).strip();
                    return new Machine(List.of(names.split("\0")), simulated, System.getenv());
                } catch (IOException e) {
                    LoggerFactory.getLogger(Machine.class).warn("Cannot read {}: {}", file, e.toString());
                }
            }
        }
        return new Machine(List.of(), simulated, System.getenv());
    }
}
