package io.backplane.itests.upgrades;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses a key, a package and a driver as the first release made them. Users have such files, so never change them. */
@Tag("system")
class FormatOneIT {
    private static final Path FILES = Backplane.project().resolve("itests/upgrades/src/test/resources/format-1");

    @Test
    void thePackageInstallsAndItsDriverRuns(@TempDir Path folder) {
        try (Backplane unit = Backplane.in(folder).simulate(Field.WIRING)) {
            unit.ok("trust", FILES.resolve("shop.pub").toString());
            unit.ok("install", FILES.resolve("fix.bpk").toString(), "--probation", "0s");

            assertThat(unit.part("spare").getString("bundle")).isEqualTo("io.backplane.driver.lm75 900.0.0");
            unit.ok("sim", "set", "spare.temperature", "-54.875");
            assertThat(unit.read("spare.temperature")).isEqualTo(-54.875);
            assertThat(unit.ok("drivers")).doesNotContain("at24");
        }
    }
}
