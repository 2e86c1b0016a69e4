package io.backplane.service.web.internal;

import jakarta.json.JsonException;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonParser;
import java.io.ByteArrayInputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.eclipse.parsson.JsonProviderImpl;

/** Converts between JSON and plain maps, lists, texts and numbers. */
final class Json {
    // Named directly, since the usual look-up goes through a class loader that cannot see into this bundle.
    private static final JsonProvider PROVIDER = new JsonProviderImpl();

    private Json() {}

    /** Makes an object from names and values in turn. An empty {@link Optional} is left out. */
    static Map<String, Object> object(Object... pairs) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            String name = (String) pairs[i];
            Optional<?> value = pairs[i + 1] instanceof Optional<?> optional ? optional : Optional.of(pairs[i + 1]);
            value.ifPresent(present -> object.put(name, present));
        }
        return object;
    }

    /** Returns one line of JSON. */
    static String write(Object value) {
        return PROVIDER.createArrayBuilder(List.of(value)).build().get(0).toString();
    }

    /** Returns the text, number or boolean of a document such as {@code {"value": 40}}, which may hold nothing else. */
    static JsonValue field(byte[] document, String name) {
        String problem = "";
        try (JsonParser parser = PROVIDER.createParser(new ByteArrayInputStream(document))) {
            if (parser.next() == JsonParser.Event.START_OBJECT
                    && parser.next() == JsonParser.Event.KEY_NAME
                    && parser.getString().equals(name)
                    && isPlain(parser.next())) {
                JsonValue value = parser.getValue();
                if (parser.next() == JsonParser.Event.END_OBJECT && !parser.hasNext()) {
                    return value;
                }
            }
        } catch (JsonException | NoSuchElementException | NumberFormatException e) {
            problem = "the body is not JSON; ";
        }
        throw new Refusal(400, problem + "send {\"" + name + "\": ...} with one text, number or boolean");
    }

    private static boolean isPlain(JsonParser.Event event) {
        return switch (event) {
            case VALUE_STRING, VALUE_NUMBER, VALUE_TRUE, VALUE_FALSE -> true;
            default -> false;
        };
    }
}
