package io.backplane.itests.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Replays twenty exchanges that were recorded from Eclipse hawkBit, built from its source of August 2026. */
class HawkbitServerTest {
    private static final byte[] CONTENT = "0123456789abcdefghijklmnopqrstuvwxyz".getBytes(UTF_8);

    @Test
    void answersAsTheRealOneDid() throws Exception {
        try (HawkbitServer server = new HawkbitServer();
                InputStream in = getClass().getResourceAsStream("/hawkbit-conversation.json")) {
            String recording = new String(in.readAllBytes(), UTF_8)
                    .replace("http://127.0.0.1:18088", server.url())
                    .replaceAll("\\?c=\\d+", "?c=1");
            List<JsonObject> exchanges =
                    Json.createReader(new StringReader(recording)).readArray().getValuesAs(JsonObject.class);
            assertThat(exchanges).hasSize(20);
            for (JsonObject exchange : exchanges) {
                operate(server, exchange.getString("step"));
                replay(
                        exchange.getString("step"),
                        exchange.getJsonObject("request"),
                        exchange.getJsonObject("response"));
            }
        }
    }

    private static void operate(HawkbitServer server, String step) {
        switch (step) {
            case "poll with an assignment", "report a rollback" -> server.assign(CONTENT);
            case "poll with a cancellation" -> server.assign(CONTENT).cancelling = true;
            case "poll with a download-only assignment" -> {
                HawkbitServer.Action action = server.assign(CONTENT);
                action.update = "skip";
                action.version = "1.3.0";
            }
            default -> {}
        }
    }

    private static void replay(String step, JsonObject request, JsonObject expected) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(request.getString("url")).toURL().openConnection();
        connection.setRequestMethod(request.getString("method"));
        request.getJsonObject("headers")
                .forEach((name, value) -> connection.setRequestProperty(name, ((JsonString) value).getString()));
        if (!request.isNull("body")) {
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setDoOutput(true);
            connection.getOutputStream().write(request.get("body").toString().getBytes(UTF_8));
        }
        assertThat(connection.getResponseCode()).as(step).isEqualTo(expected.getInt("status"));
        for (String header : List.of("Content-Type", "Content-Range", "Accept-Ranges")) {
            assertThat(connection.getHeaderField(header))
                    .as(step)
                    .isEqualTo(expected.getJsonObject("headers").getString(header, null));
        }
        if (!expected.isNull("body")) {
            String body = new String(connection.getInputStream().readAllBytes(), UTF_8);
            Object actual =
                    expected.get("body") instanceof JsonString ? Json.createValue(body) : HawkbitServer.parse(body);
            assertThat(actual).as(step).isEqualTo(expected.get("body"));
        }
        connection.disconnect();
    }
}
