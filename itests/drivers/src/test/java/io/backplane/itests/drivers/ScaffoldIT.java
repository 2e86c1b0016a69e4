package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.ExampleLoop;
import io.backplane.itests.support.Maven;
import io.backplane.itests.support.Signer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code backplane new}, in a folder outside the checkout. */
class ScaffoldIT {
    @TempDir
    Path folder;

    /** Runs the steps of the tutorial. */
    private void buildAndInstall(Backplane unit, String name) {
        assertThat(Maven.run(folder.resolve(name), "package"))
                .containsPattern("Tests run: [1-9], Failures: 0")
                .doesNotContain("[WARNING]", Backplane.project() + "/bundles");
        unit.start("--simulate");
        Signer.generate(unit, "dev")
                .trusted()
                .pack(name + ".bpk", name + "/target/" + name + ".jar", name + "/wiring.yaml");
        unit.ok("install", name + ".bpk", "--probation", "1s");
    }

    /** {@link LibrariesIT} does the same for a serial port. */
    @ParameterizedTest
    @ValueSource(strings = {"i2c", "spi"})
    @Tag("system")
    void aNewDriverIsBuiltPackedInstalledAndRead(String bus) {
        try (Backplane unit = Backplane.in(folder)) {
            unit.ok("new", "driver", "tmp117", "--bus", bus);
            assertThat(folder.resolve("tmp117/wiring.yaml")).content().contains("linux-" + bus);
            buildAndInstall(unit, "tmp117");
            unit.ok("sim", "set", "probe.temperature", "23.5");
            assertThat(unit.read("probe.temperature")).isEqualTo(23.5);
            assertThat(unit.part("probe").getString("bundle")).isEqualTo("com.example.driver.tmp117 1.0.0");
        }
    }

    @Test
    @Tag("system")
    void aNewApplicationWithAnAwkwardNameControlsItsOutput() {
        try (Backplane unit = Backplane.in(folder)) {
            unit.ok("new", "app", "2nd-heater", "--group", "org.example.lab");
            buildAndInstall(unit, "2nd-heater");
            unit.ok("sim", "set", "probe.temperature", "2");
            unit.await("the heater to go on", () -> unit.read("heater") == 1);
            unit.ok("sim", "set", "probe.temperature", "9");
            unit.await("the heater to go off", () -> unit.read("heater") == 0);
            assertThat(unit.state("heating")).isEqualTo("up");
        }
    }

    @Test
    void aNewApplicationIsTheOneThatTheManualShows() throws IOException {
        try (Backplane unit = Backplane.in(folder)) {
            unit.ok("new", "app", "room-thermostat");
            assertThat(folder.resolve(
                            "room-thermostat/src/main/java/com/example/room_thermostat/RoomThermostatLoop.java"))
                    .hasContent(ExampleLoop.source());
        }
    }

    @Test
    void writesAProjectOnceAndRefusesBadNames() throws IOException {
        try (Backplane unit = Backplane.in(folder)) {
            unit.ok("new", "driver", "Switch");
            Path driver = folder.resolve("switch/src/main/java/com/example/my_switch/MySwitchDriver.java");
            assertThat(Files.readString(driver))
                    .contains("@Names(\"switch\")", "I2cTarget")
                    .doesNotContain("{{");
            assertThat(folder.resolve("switch/lib/backplane-api.jar")).isNotEmptyFile();
            assertHolds("api-sources", "io/backplane/driver/Driver.java");
            assertHolds("api-javadoc", "io/backplane/driver/Driver.html");
            assertHolds("testkit-sources", "io/backplane/testkit/Bench.java");
            assertHolds("testkit-javadoc", "io/backplane/testkit/Bench.html");

            Files.writeString(driver, "edited");
            assertThat(unit.run("new", "app", "switch").exited(1).err()).contains("exists already");
            assertThat(driver).hasContent("edited");
            assertThat(unit.run("new", "driver", "../up").exited(2).err()).contains("letters, digits and hyphens");
            assertThat(unit.run("new", "driver", "lm75").exited(1).err()).contains("already installed");
            assertThat(unit.run("new", "driver", "x", "--bus", "usb").exited(2).err())
                    .contains("i2c, spi or serial");
            assertThat(unit.run("new", "app", "x", "--bus", "spi").exited(2).err())
                    .contains("only for a driver");
            assertThat(folder.resolve("x")).doesNotExist();
        }
    }

    private void assertHolds(String jar, String entry) throws IOException {
        try (ZipFile zip = new ZipFile(
                folder.resolve("switch/lib/backplane-" + jar + ".jar").toFile())) {
            assertThat(zip.getEntry(entry)).as("%s in %s", entry, jar).isNotNull();
        }
    }
}
