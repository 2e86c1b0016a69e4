package io.backplane.itests.drivers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Signer;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs every driver of the distribution at once under {@code --simulate}, and keeps their reference current. */
class DriversIT {
    private static final Path MODULE = Backplane.project().resolve("itests/drivers");
    static final Path RESOURCES = MODULE.resolve("src/test/resources");
    private static final Path WIRING = RESOURCES.resolve("every-driver.yaml");
    private static final Set<String> READABLE =
            Set.of("sensor", "actuator", "binary-input", "binary-output", "storage", "real-time-clock");

    @TempDir
    static Path folder;

    private static Backplane unit;
    private static List<Declared> declared;
    private static List<JsonObject> ports;

    @BeforeAll
    static void start() {
        unit = Backplane.in(folder);
        unit.simulate(WIRING, "--dev");
        declared = Declared.all(unit.run("drivers", "--json").succeeded().json());
        ports = Declared.objects(unit.run("ports", "--json").succeeded().json()).toList();
    }

    @AfterAll
    static void stop() {
        unit.close();
    }

    private static Stream<JsonObject> devices() {
        return Declared.objects(
                unit.run("status", "--json").succeeded().json().asJsonObject().get("devices"));
    }

    private static Map<String, JsonValue> values(String command, Collection<String> names) {
        String[] args =
                Stream.concat(Stream.of(command.split(" ", -1)), names.stream()).toArray(String[]::new);
        return Declared.objects(unit.run(args).succeeded().json())
                .collect(Collectors.toMap(value -> value.getString("name"), value -> value.get("value")));
    }

    private static double number(JsonValue value) {
        return switch (value.getValueType()) {
            case TRUE -> 1;
            case FALSE -> 0;
            default -> Double.parseDouble(value.toString());
        };
    }

    @Test
    void everyDriverIsUpAndEveryPortReads() {
        assertThat(devices()
                        .filter(device -> device.getString("state").equals("up"))
                        .map(device -> device.getString("type")))
                .as("drivers that are up in %s", WIRING)
                .containsAll(declared.stream()
                        .filter(Declared::isDriver)
                        .map(Declared::name)
                        .toList());
        unit.await(
                "the SCD4x's first result", () -> unit.run("read", "scd4x.co2").exit() == 0);
        List<String> readable = ports.stream()
                .filter(port -> READABLE.contains(port.getString("type")))
                .map(port -> port.getString("name"))
                .toList();
        assertThat(values("read --json", readable)).containsOnlyKeys(readable).doesNotContainValue(JsonValue.NULL);
    }

    @Test
    void chipsAtOneAddressBehindTwoMultiplexersEachReadTheirOwnWorld() {
        Map<String, Double> world = Map.of(
                "lm75.temperature",
                11.5,
                "lm75a.temperature",
                -54.875,
                "tmp102.temperature",
                33.0625,
                "ads1015.2",
                1.25);
        world.forEach((port, value) -> unit.ok("sim", "set", port, value.toString()));
        Map<String, JsonValue> read = values("read --json", world.keySet());
        world.forEach(
                (port, value) -> assertThat(number(read.get(port))).as(port).isEqualTo(value));
    }

    @Test
    void outputsWorkOnExpandersAndThePca9685AndOutlastTheirSwap() {
        unit.ok("write", "binary-output", "on");
        unit.ok("write", "relay", "on");
        unit.ok("write", "pwm-output", "25%");
        List<Path> jars = new ArrayList<>();
        for (String module : List.of("mcp230xx", "pcf8574", "pca9685", "pca954x")) {
            jars.add(BundleCopy.of("backplane-driver-" + module)
                    .version("99.0.0")
                    .writeTo(folder.resolve(module + ".jar")));
        }
        Signer.generate(unit, "dev").trusted().pack("next.bpk", jars.toArray());
        unit.ok("install", "next.bpk", "--probation", "100ms");

        assertThat(devices()
                        .filter(device -> device.getString("bundle").endsWith("99.0.0"))
                        .map(device -> device.getString("name")))
                .contains("mcp23017", "pcf8574", "pca9685", "pca9546");
        Map<String, Double> pins = Map.of("mcp23017.12", 1.0, "pcf8574.0", 0.0, "pcf8574.1", 1.0, "pca9685.0", 25.0);
        Map<String, JsonValue> seen = values("sim get --json", pins.keySet());
        pins.forEach((pin, level) -> assertThat(number(seen.get(pin))).as(pin).isEqualTo(level));
    }

    @Test
    void checkWarnsOfAnInputOnAnExpandersLineThatShouldBeAnOutput() {
        unit.file("inputs.yaml", """
                board: sabrelite
                devices:
                  mcp:   {driver: mcp23017}
                  door:  {driver: binary-input, pin: mcp.15}
                  lamp:  {driver: binary-output, pin: mcp.7}
                  flap:  {driver: binary-input, pin: mcp.6}
                """);
        assertThat(unit.run("check", "inputs.yaml").succeeded().text().lines().filter(line -> line.contains("warning")))
                .singleElement()
                .asString()
                .contains("inputs.yaml:4: warning: door reads mcp.15, which should only be an output", "corrupt SDA");
    }

    @Test
    void theReferenceIsCurrent() throws IOException {
        Map<String, String> bundles = devices()
                .collect(Collectors.toMap(device -> device.getString("name"), device -> device.getString("bundle")));
        // The board tests run these wirings, and each Linux backend.
        String onBoard = Files.readString(Backplane.example("every-bus.yaml"))
                + Files.readString(Backplane.example("emulated-board.yaml"))
                + Files.readString(Backplane.example("modbus.yaml"));
        Predicate<String> emulated = name -> name.startsWith("linux-")
                || onBoard.contains("driver: " + name + ",")
                || onBoard.contains("driver: " + name + "\n");
        String preface = Files.readString(RESOURCES.resolve("drivers-preface.md"));
        Path fresh = Files.createDirectories(MODULE.resolve("target/docs"));
        // KernelDriversIT has a wiring of its own, and no guest has a thermal zone.
        Predicate<String> checked = emulated.or("can-device"::equals).and(name -> !name.equals("linux-thermal"));
        Catalogue catalogue = new Catalogue(Files.readString(RESOURCES.resolve("catalogue.txt")));
        Files.writeString(
                fresh.resolve("drivers.md"),
                catalogue.complete(preface + new ReferencePage(declared, bundles, ports, checked).render()));
        Files.writeString(fresh.resolve("wiring.schema.json"), WiringSchema.render(declared));
        for (String name : List.of("drivers.md", "wiring.schema.json")) {
            assertThat(Backplane.project().resolve("docs").resolve(name))
                    .as("docs/%s is stale; run: cp itests/drivers/target/docs/* docs/", name)
                    .usingCharset(UTF_8)
                    .hasSameTextualContentAs(fresh.resolve(name), UTF_8);
        }
    }

    @Test
    void theSchemaAcceptsTheExamplesAndFindsMistakes() throws IOException {
        JsonSchema schema =
                JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(WiringSchema.render(declared));
        try (Stream<Path> examples = Files.list(Backplane.project().resolve("examples"))) {
            for (Path wiring : Stream.concat(
                            Stream.of(WIRING),
                            examples.filter(file -> file.toString().endsWith(".yaml")))
                    .toList()) {
                assertThat(schema.validate(Files.readString(wiring), InputFormat.YAML))
                        .as("%s", wiring)
                        .isEmpty();
            }
        }
        assertThat(schema.validate(
                        "devices: {a: {driver: lm75, adress: 0x48}, b: {driver: binary-output}}", InputFormat.YAML))
                .extracting(problem -> problem.getProperty())
                .containsExactlyInAnyOrder("adress", "pin");
        assertThat(schema.validate("alarms: {a: {lach: on}}", InputFormat.YAML))
                .extracting(problem -> problem.getProperty())
                .containsExactlyInAnyOrder("lach", "when");
        assertThat(schema.validate(
                        "apps: {a: {app: curve, sensor: t, output: f, points: [[1, 2], [3]]}}", InputFormat.YAML))
                .singleElement()
                .asString()
                .contains("points[1]");
    }
}
