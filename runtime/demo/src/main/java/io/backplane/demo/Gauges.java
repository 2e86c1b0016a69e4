package io.backplane.demo;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The rig as {@code backplane read} shows it.
 *
 * @param celsius empty while the sensor fails
 */
record Gauges(OptionalDouble celsius, double percent, double rpm, boolean alarm) {
    static final List<String> COMMAND = List.of("read", "inlet.temperature", "fan", "tach.speed", "alarm");

    /** Reads the command's output, which has a line of name and value for each port that answered. */
    static Optional<Gauges> parse(List<String> lines) {
        Map<String, String> values = new HashMap<>();
        for (String line : lines) {
            String[] words = line.split(" +", -1);
            if (words.length > 1 && words[1].matches("-?[0-9.]+|true|false")) {
                values.put(words[0], words[1]);
            }
        }
        String celsius = values.get("inlet.temperature");
        return Optional.ofNullable(values.get("fan"))
                .map(percent -> new Gauges(
                        celsius == null ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(celsius)),
                        Double.parseDouble(percent),
                        Double.parseDouble(values.getOrDefault("tach.speed", "NaN")),
                        Boolean.parseBoolean(values.get("alarm"))));
    }
}
