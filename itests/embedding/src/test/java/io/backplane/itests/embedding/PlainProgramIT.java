package io.backplane.itests.embedding;

import static io.backplane.itests.support.Backplane.distribution;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.embed.Backplane;
import io.backplane.itests.support.RunningProcess;
import io.backplane.platform.Platform;
import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlainProgramIT {
    @TempDir
    Path folder;

    private FanUnit unit;

    @BeforeEach
    void makeUnit() {
        unit = new FanUnit(folder);
        System.setProperty(Platform.ROOT, unit.root.toString());
    }

    @AfterEach
    void removeUnit() {
        System.clearProperty(Platform.ROOT);
        unit.close();
    }

    private Backplane start() throws IOException {
        return Backplane.start(distribution(), unit.commands.home(), unit.wiring);
    }

    @Test
    void theExampleCompilesAndRunsWithTheDistributionAlone() throws IOException {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        // No process has such an id, so this is what a crash has left.
        unit.commands.file("tmp/backplane-embedded-999999999-1/bundle0/bundle.id", "1");
        try (RunningProcess program = Programs.java(
                folder,
                "-Djava.io.tmpdir=" + temporary,
                "-Dbackplane.root=" + unit.root,
                "-cp",
                distribution() + "/embedding/lib/*:" + distribution() + "/lib/*",
                distribution() + "/examples/embedding/ReadPort.java",
                distribution().toString(),
                "home")) {
            assertThat(program.awaitExit().succeeded().out())
                    .matches("The inlet is at 2[0-9]\\.[0-9]+ and the fan at 40\\.0\n");
        }
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aPlatformHasItsHomeFolderToItselfAndClosesSafe() throws IOException {
        Backplane running = start();
        Sensor sensor;
        try (running) {
            sensor = running.port("chip.temp1", Sensor.class);
            assertThat(sensor.read()).isEqualTo(25);
            unit.awaitDuty(FanUnit.CONTROLLED);

            assertThatThrownBy(this::start).hasMessageStartingWith("a platform is already running in");
            assertThat(unit.commands.run("run").exited(1).err()).contains("already running");
            assertThat(unit.commands.ok("why", "chip.pwm1")).contains("cooling");
            Thread.currentThread().interrupt();
        }
        assertThat(Thread.interrupted()).isTrue();
        assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);
        assertThatThrownBy(sensor::read).isInstanceOf(HardwareException.class);
        assertThatThrownBy(running::platform).hasMessage("the platform is closed");
    }

    @Test
    void aStartThatFailsSaysWhyAndLeavesNothingRunning() throws IOException {
        assertThatThrownBy(() -> Backplane.start(folder, folder, unit.wiring))
                .hasMessageContaining("is no distribution of Backplane");
        unit.commands.file("embedding/bundles.txt", "bundles/backplane-api-99.0.0.jar\n");
        assertThatThrownBy(() -> Backplane.start(folder, folder, unit.wiring))
                .hasMessageContaining("does not hold Backplane");

        Files.writeString(unit.wiring, FanUnit.WIRING.replace("app: curve", "app: curvy"));
        assertThatThrownBy(this::start)
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll("wiring.yaml:5", "curvy");
        assertThat(unit.commands.home().resolve("backplane.sock")).doesNotExist();
        assertThat(unit.duty()).isEqualTo("90");
    }
}
