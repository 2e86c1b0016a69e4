package io.backplane.service.uplink;

import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonReader;
import jakarta.json.spi.JsonProvider;
import java.io.StringReader;
import java.util.Map;
import org.eclipse.parsson.JsonProviderImpl;

/** JSON in and out. */
public final class JsonText {
    private static final JsonProvider PROVIDER = new JsonProviderImpl();

    private JsonText() {}

    /** Starts an object. */
    public static JsonObjectBuilder object() {
        return PROVIDER.createObjectBuilder();
    }

    /** Starts an object from a map of texts, numbers, booleans, lists and maps. */
    public static JsonObjectBuilder object(Map<String, ?> members) {
        return PROVIDER.createObjectBuilder(members);
    }

    /**
     * Parses an object.
     *
     * @throws IllegalArgumentException if the text is anything else
     */
    public static JsonObject parse(String text) {
        // The parser recurses, and threads have small stacks.
        try (JsonReader reader = PROVIDER.createReaderFactory(Map.of("org.eclipse.parsson.maxDepth", 32))
                .createReader(new StringReader(text))) {
            return reader.readObject();
        } catch (RuntimeException e) {
            throw new IllegalArgumentException("not a JSON object");
        }
    }
}
