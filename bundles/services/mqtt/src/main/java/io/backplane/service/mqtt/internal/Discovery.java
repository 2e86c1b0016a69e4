package io.backplane.service.mqtt.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.platform.PortInfo;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Unit;
import io.backplane.service.uplink.JsonText;
import jakarta.json.JsonObjectBuilder;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Describes ports as entities for Home Assistant's MQTT discovery. */
final class Discovery {
    private static final String ON_OR_OFF = "{{ 'ON' if value_json.value else 'OFF' }}";

    private final String prefix;
    private final String id;
    private final Topics topics;

    Discovery(String prefix, String id, Topics topics) {
        this.prefix = prefix;
        this.id = id;
        this.topics = topics;
    }

    /** Returns the filter that matches all of this unit's entities, former ones included. */
    String filter() {
        return prefix + "/+/" + node() + "/+/config";
    }

    String topic(PortInfo port, boolean writable) {
        return prefix + "/" + component(port, writable) + "/" + node() + "/" + escape(port.name()) + "/config";
    }

    String config(PortInfo port, boolean writable, Optional<String> board, String release) {
        JsonObjectBuilder json = JsonText.object()
                .add("name", port.name())
                .add("unique_id", node() + "__" + escape(port.name()))
                .add("state_topic", topics.reading(port.name()))
                .add("value_template", isBinary(port) ? ON_OR_OFF : "{{ value_json.value }}")
                .add("availability_topic", topics.status())
                .add(
                        "device",
                        JsonText.object(Map.of("identifiers", List.of(node())))
                                .add("name", id)
                                .add("model", board.orElse("Backplane"))
                                .add("sw_version", release));
        Unit unit = port.unit().orElse(Unit.NONE);
        if (unit != Unit.NONE) {
            json.add("unit_of_measurement", unit == Unit.RELATIVE_HUMIDITY ? "%" : unit.symbol());
        }
        if (writable) {
            json.add("command_topic", topics.command(port.name()));
            if (!isBinary(port)) {
                json.add("min", 0).add("max", 100).add("command_template", "{{ value }}%");
            }
        } else if (!isBinary(port)) {
            json.add("state_class", "measurement");
            deviceClass(unit).ifPresent(name -> json.add("device_class", name));
        }
        return json.build().toString();
    }

    private String node() {
        return "backplane-" + escape(id);
    }

    private static String component(PortInfo port, boolean writable) {
        if (isBinary(port)) {
            return writable ? "switch" : "binary_sensor";
        }
        return writable ? "number" : "sensor";
    }

    private static boolean isBinary(PortInfo port) {
        return port.type() == BinaryInput.class || port.type() == BinaryOutput.class;
    }

    private static Optional<String> deviceClass(Unit unit) {
        return Optional.ofNullable(
                switch (unit) {
                    case CELSIUS -> "temperature";
                    case PASCAL -> "pressure";
                    case RELATIVE_HUMIDITY -> "humidity";
                    case VOLT -> "voltage";
                    case AMPERE -> "current";
                    case WATT -> "power";
                    case HERTZ -> "frequency";
                    default -> null;
                });
    }

    /** Identifiers take only letters, digits, _ and -. Different names must stay different. */
    private static String escape(String name) {
        StringBuilder text = new StringBuilder();
        for (byte b : name.getBytes(UTF_8)) {
            if (b == '-' || (b > 0 && Character.isLetterOrDigit(b))) {
                text.append((char) b);
            } else {
                text.append('_').append(HexFormat.of().toHexDigits(b));
            }
        }
        return text.toString();
    }
}
