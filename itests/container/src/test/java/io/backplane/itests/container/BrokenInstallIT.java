package io.backplane.itests.container;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.container.fixtures.Broken;
import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The broken drivers of {@link RefusalsIT}, given to the real command. */
class BrokenInstallIT {
    @Test
    void installSaysWhyAndTheOldDriverStays(@TempDir Path folder) throws IOException {
        Path jars = Fixtures.writeTo(folder.resolve("jars"));
        try (Backplane unit = Backplane.in(folder)) {
            String example = Files.readString(Backplane.example("emulated-board.yaml"));
            unit.simulate(unit.file("wiring.yaml", example + "timeouts: {call: 1 s}\n"), "--dev");
            String serving = unit.part("inlet").getString("bundle");
            Broken.CAUSES.forEach((fixture, cause) -> {
                Result result =
                        unit.run("install", jars.resolve(fixture + ".jar").toString());
                assertThat(result.exited(1).text()).contains(cause);
            });
            assertThat(unit.part("inlet").getString("bundle")).isEqualTo(serving);
            assertThat(unit.read("inlet")).isBetween(15.0, 60.0);
        }
    }
}
