package io.backplane.service.mqtt.internal;

import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Port;
import io.backplane.port.Unit;
import io.backplane.service.uplink.JsonText;
import io.backplane.setting.Setting;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A command from the broker, not yet checked.
 *
 * @param port the name in its topic
 * @param notBefore the {@link System#nanoTime()} before which the broker cannot have sent it
 */
record Order(String port, Message message, long notBefore) {
    private static final int MAX_PAYLOAD = 256;
    private static final Setting<Double> PERCENT = Setting.quantity("value", Unit.PERCENT, 0, 100, "");
    private static final Setting<Boolean> STATE = Setting.flag("value", "");

    /**
     * Sets the output, which the caller has found to be writable.
     *
     * @throws IllegalArgumentException if the command is retained, stale or malformed
     */
    void applyTo(Port output, Duration staleAfter, Instant now, long nanoTime) {
        if (message.retained()) {
            throw new IllegalArgumentException("it is retained; publish commands without the retain flag");
        }
        if (nanoTime - notBefore > staleAfter.toNanos()) {
            throw new IllegalArgumentException("it may be stale: it was held up for longer than stale-after");
        }
        if (message.payload().length() > MAX_PAYLOAD) {
            throw new IllegalArgumentException("it is longer than " + MAX_PAYLOAD + " characters");
        }
        String text = message.payload().strip();
        if (text.startsWith("{")) {
            JsonObject json = JsonText.parse(text);
            if (!json.containsKey("value") || !Set.of("value", "time").containsAll(json.keySet())) {
                throw new IllegalArgumentException("a JSON command has \"value\" and may have \"time\"");
            }
            if (json.containsKey("time")
                    && Duration.between(time(json.get("time")), now).abs().compareTo(staleAfter) > 0) {
                throw new IllegalArgumentException("it is stale, or a clock is wrong");
            }
            JsonValue value = json.get("value");
            text = value instanceof JsonString string
                    ? string.getString()
                    : value + (value instanceof JsonNumber && output instanceof Actuator ? "%" : "");
        }
        if (output instanceof Actuator actuator) {
            actuator.set(PERCENT.parse(List.of(text)));
        } else {
            ((BinaryOutput) output).set(STATE.parse(List.of(text)));
        }
    }

    private static Instant time(@Nullable JsonValue value) {
        try {
            return value instanceof JsonNumber seconds
                    ? Instant.ofEpochMilli((long) (seconds.doubleValue() * 1000))
                    : OffsetDateTime.parse(value instanceof JsonString text ? text.getString() : "")
                            .toInstant();
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("write \"time\" like 2026-01-31T12:00:00Z, or as Unix seconds");
        }
    }
}
