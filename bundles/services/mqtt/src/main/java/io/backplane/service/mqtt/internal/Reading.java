package io.backplane.service.mqtt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.service.uplink.JsonText;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * A port's value at one time.
 *
 * @param value a number, {@code true} or {@code false}
 * @param unit its symbol, or empty
 */
record Reading(String port, String value, String unit, Instant time) {
    private static final int CHECKSUM_LENGTH = 9;

    /** Reads a line of the queue, unless it is damaged. */
    static Optional<Reading> parse(String line) {
        String body = line.substring(Math.min(CHECKSUM_LENGTH, line.length()));
        String[] fields = body.split("\t", -1);
        return fields.length == 4 && line.startsWith(checksum(body))
                ? Optional.of(
                        new Reading(fields[1], fields[2], fields[3], Instant.ofEpochMilli(Long.parseLong(fields[0]))))
                : Optional.empty();
    }

    /** Returns its line in the queue. */
    byte[] line() {
        String body = time.toEpochMilli() + "\t" + port + "\t" + value + "\t" + unit;
        return (checksum(body) + body + "\n").getBytes(UTF_8);
    }

    Message message(Topics topics) {
        var json = JsonText.object().add("name", port);
        if (value.equals("true") || value.equals("false")) {
            json.add("value", Boolean.parseBoolean(value));
        } else {
            json.add("value", new BigDecimal(value));
        }
        if (!unit.isEmpty()) {
            json.add("unit", unit);
        }
        return new Message(
                topics.reading(port), json.add("time", time.toString()).build().toString(), false);
    }

    private static String checksum(String body) {
        CRC32 crc = new CRC32();
        crc.update(body.getBytes(UTF_8));
        return HexFormat.of().toHexDigits((int) crc.getValue()) + "\t";
    }
}
