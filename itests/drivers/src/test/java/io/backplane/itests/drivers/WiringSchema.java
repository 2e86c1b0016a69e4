package io.backplane.itests.drivers;

import io.backplane.itests.drivers.Declared.Setting;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Writes docs/wiring.schema.json, with one line for each driver and application. */
final class WiringSchema {
    private WiringSchema() {}

    /** Unknown drivers pass, since a unit may have more than the distribution. */
    static String render(List<Declared> all) throws IOException {
        Path template = DriversIT.RESOURCES.resolve("wiring-schema.template");
        List<Declared> drivers = all.stream().filter(Declared::isDriver).toList();
        List<Declared> apps = all.stream().filter(one -> !one.isDriver()).toList();
        return String.format(Files.readString(template), names(drivers), rules(drivers), names(apps), rules(apps));
    }

    private static JsonValue names(List<Declared> some) {
        return Json.createArrayBuilder(some.stream().map(Declared::name).toList())
                .build();
    }

    private static String rules(List<Declared> some) {
        return some.stream().map(one -> "        " + rule(one)).collect(Collectors.joining(",\n"));
    }

    private static JsonObject rule(Declared one) {
        String selector = one.isDriver() ? "driver" : "app";
        JsonObjectBuilder keys = Json.createObjectBuilder().add(selector, object("description", one.summary()));
        keys.add("label", true);
        if (one.isDriver()) {
            keys.add("simulate", true).add("advice", true).add("combine", true);
        }
        one.keys().forEach(key -> keys.add(key.name(), value(key)));
        List<String> required = one.keys().stream()
                .filter(Setting::mustBeWritten)
                .map(Setting::name)
                .toList();
        return Json.createObjectBuilder()
                .add(
                        "if",
                        Json.createObjectBuilder()
                                .add(
                                        "properties",
                                        Json.createObjectBuilder().add(selector, object("const", one.name())))
                                .add("required", Json.createArrayBuilder().add(selector)))
                .add(
                        "then",
                        Json.createObjectBuilder()
                                .add("properties", keys)
                                .add("required", Json.createArrayBuilder(required))
                                .add("additionalProperties", false))
                .build();
    }

    /** Any value can be written as text, such as "0x48" or 25 kHz, so the types are loose. */
    private static JsonObjectBuilder value(Setting key) {
        JsonObjectBuilder value = object("description", key.help() + " (" + key.accepts() + ")");
        if (key.isPairs()) {
            return value.add("type", "array").add("items", object("$ref", "#/definitions/pair"));
        }
        if (!key.columns().isEmpty()) {
            JsonObjectBuilder columns = Json.createObjectBuilder();
            key.columns().forEach(column -> columns.add(column.name(), value(column)));
            JsonObjectBuilder row =
                    object("type", "object").add("properties", columns).add("additionalProperties", false);
            return value.add("type", "object").add("additionalProperties", row);
        }
        List<String> types = new ArrayList<>(List.of("string", "number"));
        if (key.type().equals("flag") || key.type().equals("choice")) {
            types.add("boolean");
        }
        if (key.type().equals("secret")) {
            types.add("object");
        }
        if (key.list()) {
            types.add("array");
        }
        value.add("type", Json.createArrayBuilder(types));
        List<String> examples = key.type().equals("flag") ? List.of("on", "off") : key.choices();
        if (!examples.isEmpty()) {
            value.add("examples", Json.createArrayBuilder(examples));
        }
        return key.fallback().isEmpty() ? value : value.add("default", key.fallback());
    }

    private static JsonObjectBuilder object(String key, String value) {
        return Json.createObjectBuilder().add(key, value);
    }
}
