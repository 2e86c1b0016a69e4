package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults under which no transfer fails, on the whole platform. */
class WrongReadingsIT {
    private static final String WIRING = """
            board: sabrelite
            timeouts: {verify: 100 ms}
            devices:
              inlet:  {driver: tmp105, bus: i2c1, address: 0x48}
              fan:    {driver: pwm-output, channel: pwm1, safe: 100%}
              alarm:  {driver: binary-output, pin: gpio5.5}
              pcf:    {driver: pcf8574, bus: i2c2, address: 0x20}
              mcp:    {driver: mcp23017, bus: i2c2, address: 0x21}
              pca:    {driver: pca9685, bus: i2c2}
              fans:   {driver: max31785, bus: i2c2, initial: 40%}
              heater: {driver: binary-output, pin: pcf.0, initial: off}
              pump:   {driver: binary-output, pin: mcp.12, initial: on}
              lamp:   {driver: pwm-output, channel: pca.0, initial: 25%}
              field:  {driver: tmp421, bus: i2c2, simulate: {dump: tmp421.txt}}
            apps:
              cooling: {app: fan-controller, sensor: inlet, fan: fan, alarm: alarm, setpoint: 30 °C, alarm-above: 90 °C}
            """;
    private static final String DUMP = """
                 0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f
            00:                         -- -- -- -- -- -- -- --
            40: -- -- -- -- -- -- -- -- -- -- -- -- 4c -- -- --
                 0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef
            00: 18 2c 00 00 00 00 00 00 00 00 1c 07 00 00 00 00    ?,........??....
            10: 80 40 00 00 00 00 00 00 00 00 00 00 00 00 00 00    ?@..............
            f0: 00 00 00 00 00 00 00 00 00 00 00 00 00 00 55 21    ..............U!
            """;

    @TempDir
    static Path folder;

    private static Backplane unit;

    @BeforeAll
    static void start() {
        unit = Backplane.in(folder);
        unit.file("tmp421.txt", DUMP);
        unit.simulate(unit.file("wiring.yaml", WIRING));
    }

    @AfterAll
    static void stop() {
        unit.close();
    }

    private static double level(String port) {
        String value = Declared.objects(
                        unit.run("sim", "get", "--json", port).succeeded().json())
                .findFirst()
                .orElseThrow()
                .get("value")
                .toString();
        return value.equals("true") ? 1 : value.equals("false") ? 0 : Double.parseDouble(value);
    }

    @Test
    void aStuckSdaRunsTheFanAndRaisesTheAlarmAndATrueZeroDoesNot() {
        unit.ok("sim", "set", "inlet.temperature", "0");
        unit.ok("sim", "fault", "i2c1", "zeros");
        unit.await("the alarm", () -> unit.read("fan") == 100 && level("alarm") == 1);
        unit.await("the cause", () -> unit.part("inlet").toString().contains("SDA is stuck low"));

        unit.ok("sim", "fault", "i2c1", "none");
        unit.await("the end of the alarm", () -> level("alarm") == 0);
        assertThat(unit.read("inlet.temperature")).isZero();
    }

    @Test
    void outputsThatNobodyWritesAreRestoredAndReportedAfterABrownOut() {
        Map.of("pcf.0", 0.0, "mcp.12", 1.0, "pca.0", 25.0, "fans.fan3", 40.0).forEach((pin, value) -> {
            String chip = pin.substring(0, pin.indexOf('.'));
            assertThat(unit.part(chip).getInt("failures")).as(chip).isZero();
            unit.ok("sim", "fault", chip, "brown-out");
            unit.platform().awaitOutput(chip + " is restarted, since its check failed");
            unit.await(chip + " to be up", () -> unit.state(chip).equals("up"));
            assertThat(level(pin)).as(pin).isEqualTo(value);
            assertThat(unit.part(chip).getInt("failures")).as(chip).isEqualTo(1);
        });
    }

    @Test
    void aReplayGoesThroughTheChipsModel() {
        assertThat(List.of(unit.read("field.local"), unit.read("field.remote1")))
                .containsExactly(24.5, 44.25);
    }

    @Test
    void everyChipDriverIsHeldToTheStrictRules() throws IOException {
        try (Stream<Path> modules = Files.list(Backplane.project().resolve("bundles/drivers"))) {
            assertThat(modules.toList())
                    .filteredOn(module -> mentions(module.resolve("src/main"), "I2cTarget", "SpiTarget"))
                    .isNotEmpty()
                    .filteredOn(module -> !mentions(module.resolve("src/test"), "Conformance.verifyStrictly("))
                    .as("drivers whose tests do not call Conformance.verifyStrictly")
                    .isEmpty();
        }
    }

    private static boolean mentions(Path sources, String... words) {
        try (Stream<Path> files = Files.isDirectory(sources) ? Files.walk(sources) : Stream.empty()) {
            for (Path file :
                    files.filter(one -> one.toString().endsWith(".java")).toList()) {
                if (Stream.of(words).anyMatch(Files.readString(file)::contains)) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
