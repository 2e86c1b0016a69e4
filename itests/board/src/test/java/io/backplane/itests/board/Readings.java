package io.backplane.itests.board;

import io.backplane.itests.support.Backplane;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What commands report, as plain text to compare. */
final class Readings {
    private Readings() {}

    /** Reads several ports with one command. Numbers are rounded to six digits. */
    static List<String> of(Backplane unit, String... ports) {
        String[] command =
                Stream.concat(Stream.of("read", "--json"), Stream.of(ports)).toArray(String[]::new);
        return unit.run(command).succeeded().json().asJsonArray().stream()
                .map(reading -> reading.asJsonObject().get("value"))
                .map(value -> value instanceof JsonNumber number
                        ? number.bigDecimalValue()
                                .round(new MathContext(6))
                                .stripTrailingZeros()
                                .toPlainString()
                        : value.toString())
                .toList();
    }

    /** Returns the first finding of {@code doctor} on each subject, as its level and its message. */
    static Map<String, String> doctor(Backplane unit) {
        Map<String, String> findings = new LinkedHashMap<>();
        for (JsonObject finding :
                unit.run("doctor", "--json").json().asJsonArray().getValuesAs(JsonObject.class)) {
            findings.putIfAbsent(
                    finding.getString("name"), finding.getString("level") + " " + finding.getString("message"));
        }
        return findings;
    }
}
