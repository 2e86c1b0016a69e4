package io.backplane.core.internal.plan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.core.internal.SmallParts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemsTest {
    private static final String BUSES = "devices:\n  i2c1: {driver: i2c}\n  gpio: {driver: gpio}\n";

    private final SmallParts bench = new SmallParts();

    private List<String> problems(String text) {
        return bench.plan(text).problemLines();
    }

    @Test
    void reportsEverythingAtOnceWithLineAndSuggestion() {
        assertThat(problems(BUSES + """
                  a: {driver: termo, bus: i2c1}
                  b: {driver: thermo, bus: i2c1, adress: 0x49}
                  c: {driver: thermo, bus: i2c2, address: 0x4A}
                  d: {driver: relay, pin: i2c1}
                  e: {driver: thermo, bus: i2c1, address: 0x48}
                  f: {driver: relay, pin: gpio.1}
                  g: {driver: button, pin: GPIO.1}
                  m: {driver: mux, bus: n.0}
                  n: {driver: mux, bus: m.0, address: 0x71}
                  o: {driver: thermo, bus: i2c1, address: 0x78}
                  p: {driver: relay}
                apps:
                  x: {app: thermostat, sensor: a.temperature, heater: g}
                  y: {app: termostat}
                """))
                .containsExactly(
                        "w.yaml:4: a: unknown driver termo; did you mean thermo?",
                        "w.yaml:5: b: unknown setting adress for thermo; did you mean address?",
                        "w.yaml:6: c: bus: there is no port i2c2; did you mean i2c1?",
                        "w.yaml:7: d: pin: i2c1 is of type I2cBus, not GpioLine; use one of gpio.0, gpio.1, gpio.2, gpio.3",
                        "w.yaml:8: e: address 0x48 on i2c1 is already used by b (w.yaml:5); give one of them another address or bus",
                        "w.yaml:10: g: pin: gpio.1 is already used by f (w.yaml:9); choose another",
                        "w.yaml:11: m is wired in a cycle, m -> n -> m; connect one of them to the board",
                        "w.yaml:13: o: address: 0x78 looks like the 8-bit form of an address; write 0x3C",
                        "w.yaml:14: p: pin is missing; add it (The line)",
                        "w.yaml:16: x: heater: g is of type BinaryInput, not BinaryOutput; use one of d, f, p",
                        "w.yaml:17: y: unknown app termostat; did you mean thermostat?");
    }

    @Test
    void anAddressIsSharedBetweenBranchesButNotWithTheirTrunk() {
        String branches = BUSES
                + "  m: {driver: mux, bus: i2c1}\n  a: {driver: thermo, bus: m.0}\n  b: {driver: thermo, bus: m.1}\n";
        assertThat(problems(branches)).isEmpty();
        assertThat(problems(branches + "  c: {driver: thermo, bus: i2c1}\n"))
                .hasSize(2)
                .allMatch(line -> line.contains("already used by c"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "'  r: {driver: relay, pin: gpio.0, hold: 1,5 s}'|w.yaml:4: r: hold: the comma in",
                "'  r:\n    driver: relay\n    pin: gpio.0\n    hold: 1,5 s'|w.yaml:7: r: hold: the comma in",
                "'  GPIO: {driver: gpio}'|w.yaml:4: duplicate key GPIO, first given on line 3",
                "'\tr: {driver: relay, pin: gpio.0}'|w.yaml:4: this line is indented with a tab",
                "'  t: {driver: thermo, bus: i2c1, address:0x49}'|put a space after the colon",
                "'  t: {driver: thermo, bus: i2c1, limit: }'|w.yaml:4: limit has no value",
                "'  t: {driver: thermo, bus: i2c1\n  u: 1'|w.yaml:5: this is not valid YAML",
                "'  a b: {driver: gpio}'|w.yaml:4: 'a b' cannot be a name",
                "'  r: {driver: relay, pin: gpio}'|gpio has several ports; use one of gpio.0",
                "'  r: {driver: relay, pin: 2}'|there is no port 2; did you mean one of gpio.2?",
                "'device: {}'|w.yaml:4: unknown key device; did you mean devices?",
                "'board: pi'|w.yaml:4: unknown board pi; use one of none",
                "'timeouts: {call: 1 ms}'|w.yaml:4: call: '1 ms' is out of range",
                "'aliases: {gpio.0: gpio.1}'|w.yaml:4: gpio.0 already names a port of gpio",
                "'---\nboard: none'|w.yaml:4: a second document starts here",
                "'x-a: &a [*a]'|w.yaml:4: this alias has no finished anchor"
            })
    void namesTheCauseAndTheLine(String more, String message) {
        assertThat(problems(BUSES + more + "\n")).singleElement().asString().contains(message);
    }

    @ParameterizedTest
    @CsvSource({"```yaml, 1, ```", "~~~, 1, ~~~", "'', 5, ```", "Here is a wiring:NL```, 2, ```"})
    void namesAMarkdownFence(String before, int line, String after) {
        assertThat(problems(before.replace("NL", "\n") + "\n" + BUSES + after + "\n"))
                .singleElement()
                .asString()
                .startsWith("w.yaml:" + line + ": this " + after + " is Markdown's fence");
    }

    @Test
    void refusesRunawayFiles() {
        StringBuilder bomb = new StringBuilder("x-0: &a0 [a, a, a, a, a, a, a, a, a]\n");
        for (int i = 1; i < 30; i++) {
            bomb.append("x-%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ", ").repeat(9)));
        }
        assertThat(problems(bomb.toString())).singleElement().asString().contains("limit of 50000");
        assertThat(problems("a: " + "[".repeat(500_000)))
                .singleElement()
                .asString()
                .contains("limit of 16 levels");
        assertThat(problems("#".repeat((1 << 20) + 1)))
                .containsExactly("w.yaml: the file is larger than the limit of 1 MiB");
        assertThat(problems(BUSES + "#".repeat((1 << 20) - BUSES.length()))).isEmpty();
    }

    @Test
    void anEmptyFileIsNoOrderToRemoveEverything() {
        assertThat(problems("# cut off here")).singleElement().asString().contains("the file is empty");
    }

    @Test
    void aMutatedFileNeverThrows() {
        byte[] valid = (BUSES
                        + "  t: {driver: thermo, bus: i2c1, limit: 30 °C}\napps:\n  x: {app: thermostat, sensor: t}\n")
                .getBytes(UTF_8);
        byte[] marks = "{}[]:,&*!|>-?#'\"\\\t\n %@\0".getBytes(UTF_8);
        Random random = new Random(7);
        for (int round = 0; round < 2000; round++) {
            byte[] mutated = valid.clone();
            for (int i = random.nextInt(3); i >= 0; i--) {
                mutated[random.nextInt(valid.length)] =
                        random.nextBoolean() ? marks[random.nextInt(marks.length)] : (byte) random.nextInt();
            }
            assertThat(bench.plan(mutated).problemLines())
                    .allMatch(line -> line.startsWith("w.yaml") && !line.contains("Exception"));
        }
    }

    @Test
    void secretsComeFromTheEnvironmentOrAFileAndAMissingOneStopsOnlyItsApplication(@TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(folder.resolve("token"), "from file\r\n");
        String app = BUSES + "  t: {driver: thermo, bus: i2c1}\napps:\n  x: {app: thermostat, sensor: t, token: %s}\n";
        assertThat(bench.plan(app.formatted("{env: TOKEN}"))
                        .apps()
                        .get("x")
                        .choices()
                        .texts())
                .containsEntry("token", List.of("s3cret"));
        assertThat(bench.plan(app.formatted("{file: '" + file + "'}"))
                        .apps()
                        .get("x")
                        .choices()
                        .texts())
                .containsEntry("token", List.of("from file"));
        Plan missing = bench.plan(app.formatted("{env: OTHER}"));
        assertThat(missing.problems()).isEmpty();
        assertThat(missing.apps().get("x").obstacle()).hasValue("token: the environment variable OTHER is not set");
    }
}
