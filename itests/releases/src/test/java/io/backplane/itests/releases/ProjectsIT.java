package io.backplane.itests.releases;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.Maven;
import io.backplane.itests.support.Signer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Projects that a release's {@code backplane new} wrote, as built then and as built against the present jars. */
@Tag("system")
class ProjectsIT {
    private static final String NAME = "sample";

    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(EarlierRelease.EACH)
    void aBuiltDriverReadsItsChip(EarlierRelease release) {
        try (Backplane unit = Backplane.in(folder)) {
            buildAndInstall(release, "driver", unit);
            unit.ok("sim", "set", "probe.temperature", "23.5");
            assertThat(unit.read("probe.temperature")).isEqualTo(23.5);
            assertThat(unit.part("probe").getString("bundle")).isEqualTo("com.example.driver.sample 1.0.0");
        }
    }

    @ParameterizedTest
    @MethodSource(EarlierRelease.EACH)
    void aBuiltApplicationSwitchesItsOutput(EarlierRelease release) {
        try (Backplane unit = Backplane.in(folder)) {
            buildAndInstall(release, "app", unit);
            unit.ok("sim", "set", "probe.temperature", "2");
            unit.await("the heater to go on", () -> unit.read("heater") == 1);
            unit.ok("sim", "set", "probe.temperature", "9");
            unit.await("the heater to go off", () -> unit.read("heater") == 0);
            assertThat(unit.state("heating")).isEqualTo("up");
        }
    }

    @ParameterizedTest
    @MethodSource(EarlierRelease.EACH)
    void theSourcesBuildAndPassTheirTestsWithThePresentJars(EarlierRelease release) throws IOException {
        try (Backplane old = release.in(folder).home(folder.resolve("workshop"));
                Backplane present = Backplane.in(folder)) {
            present.ok("new", "driver", "present");
            for (String kind : List.of("driver", "app")) {
                Path project = folder.resolve(NAME + "-" + kind);
                old.ok("new", kind, project.getFileName().toString());
                for (String jar : List.of("lib/backplane-api.jar", "lib/backplane-testkit.jar")) {
                    assertThat(project.resolve(jar)).exists();
                    Files.copy(folder.resolve("present").resolve(jar), project.resolve(jar), REPLACE_EXISTING);
                }
                build(project);
            }
        }
    }

    private void buildAndInstall(EarlierRelease release, String kind, Backplane unit) {
        try (Backplane workshop = release.in(folder).home(folder.resolve("workshop"))) {
            workshop.ok("new", kind, NAME);
            build(folder.resolve(NAME));
            Signer.generate(workshop, "dev")
                    .pack("sample.bpk", NAME + "/target/" + NAME + ".jar", NAME + "/wiring.yaml");
        }
        unit.start("--simulate").ok("trust", "dev.pub");
        Units.install(unit, "sample.bpk");
    }

    private static void build(Path project) {
        assertThat(Maven.run(project, "package"))
                .containsPattern("Tests run: [1-9]\\d*, Failures: 0, Errors: 0, Skipped: 0");
    }
}
