package io.backplane.itests.upgrades;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code backplane dev}, while a project is built well and badly and its platform comes and goes. */
@Tag("system")
class DevIT {
    private static final String DRIVER = "io.backplane.driver.lm75 ";

    @TempDir
    Path folder;

    @Test
    void swapsInEachBuildThatWorksAndOutlastsTheOthers() throws IOException {
        try (Field field = new Field(folder, "--dev")) {
            field.unit.file("project/pom.xml", "<project/>");
            RunningProcess dev = field.unit.launch("dev", "project");
            dev.awaitOutput("There is no jar yet");

            Path jar = Files.createDirectory(folder.resolve("project/target")).resolve("driver.jar");
            byte[] whole = Files.readAllBytes(Path.of(field.jar(Field.LM75, "2.0.0")));
            Files.write(jar, Arrays.copyOf(whole, whole.length / 2));
            dev.awaitOutput("is left alone until it changes: it is not a whole jar");
            assertThat(field.history()).isEmpty();
            Files.write(jar, whole);
            Files.write(jar.resolveSibling("driver-sources.jar"), new byte[1]);
            dev.awaitOutput(DRIVER + "2.0.0 is in service");

            BundleCopy.of(Field.LM75)
                    .version("3.0.0")
                    .header("Import-Package", "com.example.absent")
                    .writeTo(jar);
            assertThat(dev.awaitOutput(DRIVER + "3.0.0 was refused")).contains("the package com.example.absent");
            Files.write(jar, Files.readAllBytes(Path.of(field.decayingDriver("4.0.0"))));
            dev.awaitOutput(DRIVER + "4.0.0 was rolled back");
            assertThat(field.sensorDriver()).isEqualTo(DRIVER + "2.0.0");

            field.unit.stop();
            BundleCopy.of(Field.LM75).version("1.0.0").writeTo(jar);
            dev.awaitOutput("Waiting for 'backplane run --dev'");
            field.start("--dev");
            dev.awaitOutput(DRIVER + "1.0.0 is in service");
            assertThat(field.sensorDriver()).isEqualTo(DRIVER + "1.0.0");
            assertThat(field.history()).as("each build is offered once").hasSize(4);
        }
    }

    @Test
    void waitsItsTurnFollowsARestartAndSendsNoBuildAgainThatSawThePlatformDie() {
        try (Field field = new Field(folder, "--dev")) {
            Path jar = Path.of(field.jar("backplane-service-updater", "2.0.0"));
            RunningProcess slow = field.unit.launch("dev", field.jar(Field.LM75, "2.0.0"), "--probation", "1h");
            field.unit.await("the swap", () -> field.sensorDriver().equals(DRIVER + "2.0.0"));
            RunningProcess next = field.unit.launch("dev", jar.toString(), "--probation", "0s");
            next.awaitOutput("Waiting for another install");

            field.unit.kill();
            slow.awaitOutput(DRIVER + "2.0.0 is not in service");
            field.unit.launch("run", "--dev", "--simulate", "--wiring", Field.WIRING.toString());
            assertThat(next.awaitOutput("committed")).contains("needs a restart");
            assertThat(field.sensorDriver()).isNotEqualTo(DRIVER + "2.0.0");
            assertThat(slow.isAlive()).isTrue();
        }
    }

    @Test
    void endsIfThePlatformTakesOnlySignedPackages() {
        try (Field field = new Field(folder)) {
            String before = field.sensorDriver();
            assertThat(field.unit
                            .run("dev", field.jar(Field.LM75, "2.0.0"))
                            .exited(1)
                            .err())
                    .contains("only signed packages", "run --dev");
            assertThat(field.sensorDriver()).isEqualTo(before);
        }
    }

    @Test
    void saysHowToWireAFirstBuild() {
        try (Backplane unit = Backplane.in(folder)) {
            BundleCopy.empty("com.example.first").writeTo(folder.resolve("first.jar"));
            RunningProcess dev = unit.launch("dev", "first.jar", "--probation", "0s");
            dev.awaitOutput("Backplane is not running");
            unit.start("--simulate", "--dev");
            assertThat(dev.awaitOutput("--wiring")).contains("com.example.first 1.0.0 is in service");
        }
    }

    @Test
    void refusesAWrongCommandLine() {
        try (Backplane unit = Backplane.in(folder)) {
            assertThat(unit.run("dev").exited(2).err()).contains("pom.xml");
            assertThat(unit.run("dev", "a.jar", "b.jar").exited(2).err()).contains("one project or jar");
            assertThat(unit.run("dev", "a.jar", "--probation", "soon").exited(2).err())
                    .contains("such as 5s");
        }
    }
}
