package io.backplane.itests.support;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonReader;
import jakarta.json.JsonValue;
import java.io.StringReader;
import java.util.List;

/** How a command ended, and what it printed. */
public record Result(List<String> command, int exit, String out, String err) {
    /** Returns standard output followed by standard error. */
    public String text() {
        return out + err;
    }

    /** Parses standard output. */
    public JsonValue json() {
        return parse(out);
    }

    /** Parses JSON that came in another way. */
    public static JsonValue parse(String text) {
        try (JsonReader reader = Json.createReader(new StringReader(text))) {
            return reader.readValue();
        }
    }

    /** Asserts exit status 0, and returns this. */
    public Result succeeded() {
        return exited(0);
    }

    /** Asserts an exit status and that no stack trace was printed, and returns this. */
    public Result exited(int status) {
        assertThat(exit)
                .as("exit status of %s, which printed:%n%s", command, text())
                .isEqualTo(status);
        assertThat(err).as("errors of %s", command).doesNotContain("\n\tat ");
        return this;
    }
}
