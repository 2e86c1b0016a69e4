package io.backplane.trace;

import io.backplane.bus.I2cMessage;
import io.backplane.port.HardwareException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;

/**
 * One transaction on a bus, or one write to an output. Only the platform makes one; it and its nested records may gain
 * components, and {@link #fields} may gain keys.
 *
 * @param caller the device that made it, if one did
 * @param value what was written to an output: 0 or 1, or a percentage
 * @param origin who made it; only a watchpoint records this
 */
public record Transfer(
        Kind kind,
        String port,
        Optional<String> caller,
        Instant time,
        Duration duration,
        List<Message> messages,
        OptionalDouble value,
        Optional<Failure> failure,
        Optional<Origin> origin) {

    /** The kind of port. */
    public enum Kind {
        I2C,
        SPI,
        SERIAL,
        OUTPUT,
        MODBUS
    }

    /**
     * Bytes that went one way. An SPI segment is one message that is sent and, unless it was discarded, one that is
     * received. A Modbus exchange is the protocol data unit of the request and, if one came, that of the reply.
     *
     * @param address the I2C address or the Modbus slave, or 0 on other buses
     * @param flags those of {@link I2cMessage}; on other buses only {@code READ}
     * @param length how many bytes were to move
     * @param hex those that were kept, two digits each: none of a failed read, and only the start of a long message
     */
    public record Message(int address, int flags, int length, String hex) {
        /** Returns whether the bytes were received. */
        public boolean isRead() {
            return (flags & I2cMessage.READ) != 0;
        }

        /** Returns the bytes that were kept. */
        public byte[] data() {
            return HexFormat.of().parseHex(hex);
        }
    }

    /** Why a transfer failed. */
    public record Failure(HardwareException.Kind kind, String message) {}

    /**
     * The code that made a transfer.
     *
     * @param bundle the symbolic name and version of the nearest caller that is not the platform's core
     * @param stack the calls, innermost first, each followed by its bundle
     */
    public record Origin(String bundle, String thread, List<String> stack) {}

    /** Returns {@code ok}, or the kind of failure, such as {@code nack}. */
    public String result() {
        return failure.map(cause -> word(cause.kind())).orElse("ok");
    }

    /** Returns what moved, in the style of i2c-tools: {@code w1@0x48 00 r2@0x48 19 80}. Long messages are cut. */
    public String summary() {
        if (value.isPresent()) {
            return "set "
                    + BigDecimal.valueOf(Math.round(value.getAsDouble() * 1000), 3)
                            .stripTrailingZeros()
                            .toPlainString();
        }
        StringJoiner text = new StringJoiner(" ");
        if (kind == Kind.MODBUS && !messages.isEmpty()) {
            text.add(modbus(messages.get(0)));
        }
        for (Message message : messages) {
            text.add((message.isRead() ? "r" : "w")
                    + message.length()
                    + (kind == Kind.I2C ? String.format("@0x%02x", message.address()) : ""));
            int shown = Math.min(message.hex().length() / 2, 32);
            for (int i = 0; i < shown; i++) {
                text.add(message.hex().substring(2 * i, 2 * i + 2));
            }
            if (shown > 0 && shown < message.length()) {
                text.add("...");
            }
        }
        return text.toString();
    }

    /** Says what a request asks for, such as {@code slave 1 read input 53264+2:}. */
    private static String modbus(Message request) {
        ByteBuffer pdu = ByteBuffer.wrap(request.data());
        int function = pdu.limit() < 5 ? 0 : pdu.get(0);
        String what = switch (function) {
            case 1 -> "read coil";
            case 2 -> "read discrete";
            case 3 -> "read holding";
            case 4 -> "read input";
            case 5, 15 -> "write coil";
            case 6, 16 -> "write holding";
            default -> "";
        };
        if (what.isEmpty()) {
            return "slave " + request.address() + ":";
        }
        int count = function == 5 || function == 6 ? 1 : pdu.getChar(3);
        return "slave " + request.address() + " " + what + " " + (int) pdu.getChar(1) + (count == 1 ? "" : "+" + count)
                + ":";
    }

    /** Returns the JSON form, as maps, lists, texts and numbers. What is absent is left out. */
    public Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("time", time.toString());
        fields.put("nanos", duration.toNanos());
        fields.put("kind", word(kind));
        fields.put("port", port);
        caller.ifPresent(device -> fields.put("device", device));
        fields.put("summary", summary());
        fields.put("messages", messages.stream().map(this::fields).toList());
        value.ifPresent(written -> fields.put("value", written));
        fields.put("result", result());
        failure.ifPresent(cause -> fields.put("error", cause.message()));
        origin.ifPresent(from -> {
            fields.put("bundle", from.bundle());
            fields.put("thread", from.thread());
            fields.put("stack", from.stack());
        });
        return fields;
    }

    private Map<String, Object> fields(Message message) {
        Map<String, Object> fields = new LinkedHashMap<>();
        if (kind == Kind.I2C || kind == Kind.MODBUS) {
            fields.put("address", message.address());
        }
        fields.put("read", message.isRead());
        fields.put("length", message.length());
        fields.put("data", message.hex());
        return fields;
    }

    /** Returns one line: the time of day in UTC, the duration, the port, the device, the result and the summary. */
    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "%1$tT.%2$06d %3$8.3f ms  %4$-10s %5$-10s %6$-7s %7$s%8$s",
                time.atOffset(ZoneOffset.UTC),
                time.atOffset(ZoneOffset.UTC).getNano() / 1000,
                duration.toNanos() / 1e6,
                port,
                caller.orElse("-"),
                result(),
                summary(),
                failure.map(cause -> "  (" + cause.message() + ")").orElse(""));
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
