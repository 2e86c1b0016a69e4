package io.backplane.itests.drivers;

import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.stream.Stream;

/** A driver or an application, as {@code backplane drivers --json} describes it. */
record Declared(String name, boolean isDriver, String summary, List<Setting> keys) {
    /** One setting. The fallback is empty if there is none. */
    record Setting(
            String name,
            String type,
            String accepts,
            List<String> choices,
            boolean list,
            boolean required,
            String fallback,
            String help,
            List<Setting> columns) {
        boolean isPairs() {
            return type.equals("pairs");
        }

        /** The board's profile can supply a bus. */
        boolean mustBeWritten() {
            return required && !name.equals("bus");
        }
    }

    static List<Declared> all(JsonValue json) {
        return objects(json)
                .map(one -> new Declared(
                        one.getString("name"),
                        one.getString("kind").equals("driver"),
                        one.getString("summary"),
                        objects(one.get("settings")).map(Declared::key).toList()))
                .toList();
    }

    static Stream<JsonObject> objects(JsonValue array) {
        return array.asJsonArray().stream().map(JsonValue::asJsonObject);
    }

    private static Setting key(JsonObject json) {
        return new Setting(
                json.getString("name"),
                json.getString("type"),
                json.getString("accepts"),
                json.getJsonArray("choices").getValuesAs(JsonString::getString),
                json.getBoolean("list"),
                json.getBoolean("required"),
                json.getString("default", ""),
                json.getString("help"),
                objects(json.get("columns")).map(Declared::key).toList());
    }
}
