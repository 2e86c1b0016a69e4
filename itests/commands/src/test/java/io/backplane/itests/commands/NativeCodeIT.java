package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When the distribution loads JNA, and from where. */
class NativeCodeIT {
    @TempDir
    Path folder;

    @Test
    void aSimulatedUnitNeverLoadsJna() throws IOException {
        Path classes;
        try (Backplane unit = Backplane.in(folder).env("BACKPLANE_OPTS", "-Xlog:class+load:file=classes-%p.log")) {
            unit.simulate(Backplane.example("every-bus.yaml"));
            classes = folder.resolve("classes-" + unit.platform().pid() + ".log");
            unit.stop();
        }
        assertThat(Files.readAllLines(classes))
                .anyMatch(line -> line.contains("LinuxGpio"))
                .noneMatch(line -> line.contains("com.sun.jna"));
    }

    @Test
    void aBackendLoadsJnaFromTheInstallation() throws IOException {
        try (Backplane unit = Backplane.in(folder)) {
            unit.file("uart.yaml", "board: none\ndevices:\n  uart: {driver: linux-serial, device: /dev/ptmx}\n");
            unit.start("--wiring", "uart.yaml");
            assertThat(Files.readAllLines(Path.of("/proc/" + unit.platform().pid() + "/maps")))
                    .anyMatch(line -> line.matches(".*/lib/jna/.*/libjnidispatch.so"));
        }
    }
}
