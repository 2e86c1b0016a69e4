package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.RunningProcess;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What commands make of the names of devices, applications and ports, right and wrong. */
class NamesIT {
    @TempDir
    static Path folder;

    private static Backplane unit;

    @BeforeAll
    static void start() {
        unit = Backplane.in(folder).env("BACKPLANE_QUICK", "on");
        unit.simulate(Backplane.example("fan-array.yaml"));
    }

    @AfterAll
    static void stop() {
        unit.close();
    }

    @Test
    void readsEveryValueOfADeviceOrAnApplication() {
        assertThat(unit.ok("read", "FANS")).hasLineCount(12).contains("fans.fan0", "fans.speed5");
        assertThat(unit.ok("read", "airflow")).contains("airflow.setpoint", "airflow.demand");
        assertThat(unit.run("read", "gpio5").exited(1).err()).contains("gpio5 has several ports");
    }

    @Test
    void aNameThatIsAPortTooGivesOnlyThatUnlessAllAreAskedFor() {
        assertThat(unit.ok("read", "wall")).hasLineCount(1);
        assertThat(unit.ok("read", "wall", "--all")).contains("wall.speed", "wall.hours5");
    }

    @Test
    void theStatusOfANamedPartIsItsOwn() {
        unit.ok("sim", "fault", "left", "nack");
        try {
            unit.await("the sensor to fail", () -> !unit.state("left").equals("up"));
            assertThat(unit.run("status", "left.temperature").exited(1).out())
                    .containsPattern("Name +left\n")
                    .containsPattern("Cause +\\S")
                    .doesNotContain("middle");
            assertThat(unit.ok("status", "middle", "airflow")).contains("middle.temperature", "airflow.setpoint");
            JsonObject json =
                    unit.run("status", "middle", "--json").succeeded().json().asJsonObject();
            assertThat(json.getBoolean("well")).isTrue();
            assertThat(json.getJsonArray("devices")).hasSize(1);
            assertThat(json.getJsonArray("applications")).isEmpty();
        } finally {
            unit.ok("sim", "fault", "left", "none");
        }
        unit.ok("status", "left", "--wait", "60s");
        unit.ok("status", "--wait", "60s");
        assertThat(unit.run("status", "midle").exited(1).err()).contains("Did you mean 'middle'?");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "inlet.temp|did you mean left.temperature, middle.temperature, right.temperature?",
                "left_temp|did you mean left.temperature?",
                "presure|did you mean duct.pressure?",
                "rpm|did you mean fans.speed0, fans.speed1",
                "pump|backplane ports lists them"
            })
    void suggestsOnlyPortsThatAreRelated(String typed, String advice) {
        assertThat(unit.run("read", typed).exited(1).err()).startsWith("there is no port " + typed + "; " + advice);
    }

    @Test
    void findsADriverByAWordOfItsPurpose() {
        assertThat(unit.run("drivers", "Thermocouple").exited(1).err()).contains("These mention it: max31855");
    }

    @Test
    void bashCompletesFromTheDistribution() {
        String script = """
                . "$1/completion.bash"
                COMP_WORDS=("$1/bin/backplane" --home "$2" status mi) COMP_CWORD=4
                _backplane
                echo "${COMPREPLY[@]}"
                """;
        assertThat(RunningProcess.tool(
                                folder,
                                "bash",
                                "-c",
                                script,
                                "bash",
                                Backplane.distribution().toString(),
                                unit.home().toString())
                        .succeeded()
                        .out())
                .isEqualTo("middle\n");
    }

    @Test
    void stopEndsThePlatformInOrderAndNoOtherProcess(@TempDir Path other) throws IOException {
        try (Backplane second = Backplane.in(other)) {
            assertThat(second.run("stop").exited(1).err()).contains("no home folder");
            second.simulate(Backplane.example("emulated-board.yaml"));
            assertThat(second.run("stop", "fan").exited(2).err()).contains("whole platform");

            assertThat(second.ok("stop")).isEqualTo("Stopped.\n");
            assertThat(second.platform().awaitExit().succeeded().text()).contains("Stopping");

            // A number that is left in the lock may be another platform's by now.
            Files.writeString(second.home().resolve("lock"), unit.platform().pid() + "\n");
            assertThat(second.ok("stop")).contains("not running");
            assertThat(unit.platform().isAlive()).isTrue();
        }
    }
}
