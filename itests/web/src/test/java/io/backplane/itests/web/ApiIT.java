package io.backplane.itests.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.RunningProcess;
import io.backplane.platform.Command;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiIT {
    @TempDir
    static Path folder;

    static Backplane unit;
    static Api api;
    static Api reader;

    @BeforeAll
    static void start() throws IOException {
        unit = Backplane.in(folder);
        unit.simulate(unit.file("wiring.yaml", Api.WIRING), "--web", "0", "--dev");
        api = Api.of(unit);
        reader =
                api.with(Files.readString(unit.home().resolve("web-read.token")).strip());
    }

    @AfterAll
    static void stop() {
        unit.close();
    }

    private static byte[] driver(String version) throws IOException {
        return Files.readAllBytes(
                BundleCopy.of("backplane-driver-lm75").version(version).writeTo(folder.resolve(version + ".jar")));
    }

    @Test
    void listensOnLoopbackWithTheTokenInTheHomeFolder() throws Exception {
        assertThat(api.base().getHost()).isEqualTo("127.0.0.1");
        assertThat(unit.home().resolve("web.token")).hasContent(api.token());
        assertThat(unit.platform().output()).doesNotContain(api.token(), reader.token());
        Api.Reply page = api.with("").get("/");
        assertThat(page.text()).contains("<title>Backplane").doesNotContain("inlet");
        assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
                .contains("default-src 'self'");
    }

    @Test
    void everyRouteNeedsAToken() throws Exception {
        for (String route : List.of(
                "/metrics",
                "access",
                "status",
                "ports",
                "ports/fan",
                "claims/fan",
                "bundles",
                "events",
                "trace",
                "recordings",
                "history",
                "sim/displays/oled",
                "unknown")) {
            api.with("").get(route).refused(401, "web.token");
            api.with("0".repeat(48)).get(route).refused(401, "web.token");
        }
        assertThat(reader.get("access").ok().getString("access")).isEqualTo("read");
        assertThat(reader.get("/metrics").text())
                .contains("backplane_application_state{application=\"cooling\",state=\"up\"}");
    }

    @Test
    void refusedWritesChangeNothing() throws Exception {
        api.put("ports/lamp", "{'value': false}").ok();
        String history = api.get("history").text();
        byte[] jar = driver("0.9.0");
        for (Api client : List.of(
                api.with(""), api.with(api.token() + "0"), api.with(api.token().substring(1)), reader)) {
            int status = client.equals(reader) ? 403 : 401;
            client.put("ports/lamp", "{'value': true}").refused(status, "token");
            client.put("sim/ports/spare.temperature", "{'value': 99}").refused(status, "token");
            client.put("sim/faults/spare", "{'fault': 'nack'}").refused(status, "token");
            client.send("DELETE", "sim/ports/spare.temperature", new byte[0]).refused(status, "token");
            client.send("POST", "install?probation=0", jar).refused(status, "token");
            client.send("DELETE", "claims/lamp", new byte[0]).refused(status, "token");
            client.send("POST", "rollback", new byte[0]).refused(status, "token");
        }
        for (String origin : List.of("http://elsewhere.example", "null", "http://127.0.0.1:1")) {
            api.put("ports/lamp", "{'value': true}", "Origin", origin).refused(403, "other origins");
        }
        assertThat(unit.read("lamp")).isZero();
        assertThat(unit.read("spare.temperature")).isLessThan(90);
        assertThat(api.get("history").text()).isEqualTo(history);
    }

    @Test
    void writesOutputsAndNamesWhatIsWrong() throws Exception {
        String origin = "http://" + api.base().getAuthority();
        assertThat(api.put("ports/LAMP", "{'value': 'on'}", "Origin", origin)
                        .ok()
                        .getBoolean("value"))
                .isTrue();
        assertThat(api.put("ports/valve", "{'value': '40 %'}").ok().getInt("value"))
                .isEqualTo(40);
        api.put("ports/valve", "{'value': 101}").refused(400, "100");
        api.put("ports/valve", "{'value': '1,5'}").refused(400, "comma");
        api.put("ports/valve", "{'value': true}").refused(400, "not a number");
        api.put("ports/valve", "value=1").refused(400, "not JSON");
        api.put("ports/valv", "{'value': 1}").refused(404, "valve");
        api.put("ports/spare.temperature", "{'value': 1}").refused(400, "cannot be written");
        api.put("sim/faults/spare", "{'fault': 'smoke'}").refused(400, "stuck-bus");
        api.get("trace?address=0x480").refused(400, "address");
        api.get("trace?device=inlt").refused(400, "inlet");
        api.get("ports/a%2Fb").refused(400, "URI");
        api.get("install").refused(405, "POST");
        api.send("POST", "install?dryrun", new byte[0]).refused(400, "dry-run");
        assertThat(unit.read("valve")).isEqualTo(40);
    }

    @Test
    void oversizedBodiesAreRefusedBeforeTheyHaveArrived() throws Exception {
        Map<String, String> requests = Map.of(
                "PUT /api/v1/ports/valve", "Content-Length: 4097\r\n\r\n",
                "PUT /api/v1/ports/lamp", "Transfer-Encoding: chunked\r\n\r\n2000\r\n" + " ".repeat(5000),
                "POST /api/v1/install", "Content-Length: 134217729\r\n\r\n");
        for (Map.Entry<String, String> request : requests.entrySet()) {
            try (Api.Stream reply = api.open(request.getKey() + " HTTP/1.1", request.getValue())) {
                assertThat(reply.lines().readLine()).as(request.getKey()).startsWith("HTTP/1.1 413");
                assertThat(reply.lines().lines().takeWhile(line -> !line.isEmpty()))
                        .contains("Connection: close");
            }
        }
    }

    @Test
    void anUploadCommitsAndShowsInTheMetrics() throws Exception {
        api.send("POST", "install", new byte[3 << 20]).refused(422, "refused");
        byte[] jar = driver("0.2.0");
        assertThat(api.send("POST", "install?dry-run", jar).ok().getString("result"))
                .isEqualTo("checked");
        JsonObject outcome = api.send("POST", "install?probation=0", jar).ok();
        assertThat(outcome.getString("result")).isEqualTo("committed");
        assertThat(api.get("/metrics").text())
                .contains(
                        "backplane_release_info{release=\"" + outcome.getString("release") + "\"",
                        "backplane_device_swaps_total{device=\"inlet\"} 1",
                        "bundle=\"io.backplane.driver.lm75 0.2.0\"");
        api.send("POST", "rollback", new byte[0]).ok();
        assertThat(api.get("bundles?in-use").text()).contains("driver.lm75").doesNotContain("driver.bme280");
        assertThat(api.get("bundles").text())
                .contains("io.backplane.driver.lm75", "io.backplane.driver.bme280")
                .doesNotContain("\"0.2.0\"");
    }

    @Test
    void tenObserversCauseOneReadAPeriod() throws Exception {
        List<Api.Stream> streams = new ArrayList<>();
        // An earlier test may have left the chip to be opened again, which takes transfers too.
        unit.read("spare.temperature");
        long start = System.nanoTime();
        long before = api.calls("i2c2");
        try {
            for (int i = 0; i < 10; i++) {
                streams.add(reader.listen("events"));
            }
            for (int round = 0; round < 3; round++) {
                for (Api.Stream stream : streams) {
                    assertThat(stream.next("sample").toString()).contains("spare.temperature");
                    reader.get("/metrics");
                }
            }
            long reads = api.calls("i2c2") - before;
            // A reading is reused for 900 ms, and the first may have been under way.
            assertThat(reads)
                    .isBetween(1L, Duration.ofNanos(System.nanoTime() - start).toMillis() / 900 + 2);
        } finally {
            for (Api.Stream stream : streams) {
                stream.close();
            }
        }
    }

    @Test
    void aWatchpointNamesTheBundleThatSetAnOutput() {
        JsonObject write = unit.run("trace", "fan", "--watch", "--once", "--json")
                .succeeded()
                .json()
                .asJsonObject();
        assertThat(write.getString("bundle")).startsWith("io.backplane.app.fan.controller ");
        assertThat(write.getJsonArray("stack").toString()).contains("io.backplane.app.");
        assertThat(unit.ok("trace", "inlet", "--register", "0x00", "--once"))
                .containsPattern("ms  i2c1 +inlet +ok +w1@0x48 00 r2@0x48 \\w\\w \\w\\w\n$");
        assertThat(unit.run("trace", "--address", "0x11", "--once", "--for", "50ms")
                        .exited(1)
                        .err())
                .contains("No transfer");
        assertThat(unit.run("trace", "-o", "bus.txt").exited(2).err()).contains(".vcd");
    }

    @Test
    void aTransferAllocatesNothingOnceTheTraceHasEnded() throws Exception {
        Path jar = BundleCopy.empty("example.meter")
                .component(Meter.class, Command.class, "meter")
                .writeTo(folder.resolve("meter.jar"));
        api.send("POST", "install?probation=0", Files.readAllBytes(jar)).ok();
        unit.await("earlier traces to end", () -> unit.ok("meter").startsWith("1 taps"));
        try (RunningProcess trace = unit.launch("trace", "spare")) {
            trace.awaitOutput("Tracing");
            assertThat(unit.ok("meter")).matches("2 taps, [1-9]\\d* bytes\n");
        }
        unit.await("only the flight recorder to be left", () -> unit.ok("meter").equals("1 taps, 0 bytes\n"));
        unit.ok("trace", "--recorder", "off");
        assertThat(unit.ok("meter")).isEqualTo("0 taps, 0 bytes\n");
        unit.ok("trace", "--recorder", "on");
    }

    @Test
    void aFaultIsTracedRecordedAndCounted() throws Exception {
        unit.read("spare.temperature");
        try (Api.Stream errors = api.listen("trace?errors&address=0x49");
                Api.Stream samples = api.listen("events")) {
            api.put("sim/faults/spare", "{'fault': 'nack'}").ok();
            JsonObject failed = errors.next("transfer");
            assertThat(List.of(failed.getString("device"), failed.getString("result")))
                    .containsExactly("spare", "nack");
            unit.await("a recording", () -> !api.get("recordings").json().equals(JsonValue.EMPTY_JSON_ARRAY));
            assertThat(unit.ok("trace", "spare", "--recorded"))
                    .containsSubsequence("spare failed at", " ok ", " nack ");
            unit.await("the reading to go", () -> !api.get("/metrics").text().contains("port=\"spare.temperature\""));
            assertThat(api.get("/metrics").text())
                    .containsPattern("bus_errors_total\\{bus=\"i2c2\",kind=\"nack\"} [1-9]");
            assertThat(samples.next("sample").containsKey("status")).isTrue();
        } finally {
            api.put("sim/faults/spare", "{'fault': 'none'}").ok();
            unit.await("recovery", () -> api.get("ports/spare.temperature").ok().containsKey("value"));
        }
    }
}
