package io.backplane.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonReader;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.JsonWriter;
import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonGenerator;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.eclipse.parsson.JsonProviderImpl;

/** What the JSON documents of the store have in common. */
final class Documents {
    static final int FORMAT = 1;

    // Looking the provider up would scan the class path at every start.
    private static final JsonProvider JSON = new JsonProviderImpl();

    private Documents() {}

    /** Parses a document and maps it. A missing or mistyped member is damage like any other. */
    static <T> T read(String what, byte[] content, Function<JsonObject, T> mapping) throws IOException {
        if (content.length == 0) {
            throw new IOException(what + " is empty");
        }
        try (JsonReader reader = JSON.createReader(new StringReader(new String(content, UTF_8)))) {
            return mapping.apply(reader.readObject());
        } catch (NewerFormatException e) {
            throw e;
        } catch (NullPointerException | ClassCastException e) {
            throw new IOException(what + " is not valid: a member is missing or has the wrong type", e);
        } catch (RuntimeException e) {
            throw new IOException(what + " is not valid: " + e.getMessage(), e);
        }
    }

    static byte[] write(JsonObjectBuilder document) {
        StringWriter text = new StringWriter();
        try (JsonWriter writer = JSON.createWriterFactory(Map.of(JsonGenerator.PRETTY_PRINTING, true))
                .createWriter(text)) {
            writer.write(document.build());
        }
        return (text + "\n").getBytes(UTF_8);
    }

    static void requireFormat(String what, int format) {
        if (format > FORMAT) {
            throw new NewerFormatException(what, format);
        }
    }

    static JsonObjectBuilder object() {
        return JSON.createObjectBuilder();
    }

    static JsonObjectBuilder object(Map<String, ?> members) {
        return JSON.createObjectBuilder(new TreeMap<String, Object>(members));
    }

    static JsonArrayBuilder array(Collection<?> items) {
        return JSON.createArrayBuilder(items);
    }

    /** Returns a nested object, or an empty one. */
    static JsonObject at(JsonObject object, String... path) {
        JsonObject found = object;
        for (String key : path) {
            found = (JsonObject) found.getOrDefault(key, JsonValue.EMPTY_JSON_OBJECT);
        }
        return found;
    }

    /** Returns a member's items, or none. */
    static JsonArray items(JsonObject object, String key) {
        return (JsonArray) object.getOrDefault(key, JsonValue.EMPTY_JSON_ARRAY);
    }

    static List<String> texts(JsonObject object, String key) {
        return items(object, key).stream().map(Documents::text).toList();
    }

    static Map<String, String> texts(JsonObject object) {
        Map<String, String> texts = new TreeMap<>();
        object.forEach((key, value) -> texts.put(key, text(value)));
        return texts;
    }

    static String text(JsonValue value) {
        return value instanceof JsonString string ? string.getString() : value.toString();
    }
}
