package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.Result;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways in which a command spares a JVM or a framework give what the long way does. */
class ShortcutsIT {
    @TempDir
    Path folder;

    @Test
    void theQuickClientAnswersAsTheFullOneWithNoJvm() throws IOException {
        // The script insists on a java, but this one only fails.
        Path jdk = Files.createDirectories(folder.resolve("jdk/bin")).getParent();
        Files.createSymbolicLink(jdk.resolve("bin/java"), Path.of("/bin/false"));
        try (Backplane unit = Backplane.in(folder);
                Backplane quick = Backplane.in(Files.createDirectory(folder.resolve("quick")))
                        .home(unit.home())
                        .env("BACKPLANE_QUICK", "on")
                        .env("JAVA_HOME", jdk.toString())) {
            unit.simulate(Backplane.example("emulated-board.yaml"));
            unit.ok("sim", "set", "inlet", "21.5");
            unit.ok("watch", "inlet", "--when", "21.5", "--timeout", "60s");
            for (String line : List.of("read inlet", "read inlet --json", "read é$(x)", "write fan", "ack none")) {
                Result expected = unit.run(line.split(" ", -1));
                Result got = quick.run(line.split(" ", -1));
                assertThat(List.<Object>of(got.exit(), got.out(), got.err()))
                        .as(line)
                        .containsExactly(expected.exit(), expected.out(), expected.err());
            }

            unit.kill();
            assertThat(unit.env("BACKPLANE_QUICK", "on")
                            .run("read", "inlet")
                            .exited(1)
                            .err())
                    .contains("not running");
        }
    }

    @Test
    void theBuildsAnswersHoldOnlyWhileTheInstallationIsUnchanged() throws IOException {
        Path copy = folder.resolve("installation");
        RunningProcess.tool(folder, "cp", "-r", Backplane.distribution().toString(), copy.toString());
        try (Backplane unit = Backplane.in(folder).installation(copy)) {
            Files.writeString(copy.resolve("lib/drivers.txt"), Files.readString(copy.resolve("lib/drivers.txt")) + "!");
            String help = unit.ok("--help");
            String drivers = unit.ok("drivers");
            assertThat(drivers).endsWith("!");

            Files.writeString(copy.resolve("features/README"), "Any change counts.");
            assertThat(unit.ok("--help")).isEqualTo(help);
            assertThat(unit.ok("drivers") + "!").isEqualTo(drivers);
        }
    }
}
