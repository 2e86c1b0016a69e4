package io.backplane.itests.embedding;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class EquinoxIT {
    private static final String EMBEDDING = "io.backplane.service.embedding";
    private static final Path MODULE = Backplane.project().resolve("itests/embedding/target");

    @TempDir
    Path folder;

    private int lines;

    /** Starts Equinox as docs/embedding.md has it, with the embedding bundle at some start level. */
    private RunningProcess equinox(FanUnit unit, int level) throws IOException {
        Path installation = Backplane.distribution();
        String bundles = Files.readAllLines(installation.resolve("embedding/bundles.txt")).stream()
                .map(jar -> "reference:file:" + installation.resolve(jar)
                        + (jar.startsWith("embedding/") ? "@" + level + ":start" : "@start"))
                .collect(Collectors.joining(","));
        List<String> settings = new ArrayList<>(List.of(
                "osgi.bundles=" + bundles,
                "org.osgi.framework.system.packages.extra="
                        + "org.slf4j;org.slf4j.event;org.slf4j.helpers;org.slf4j.spi;version=2.0.0"));
        unit.properties().forEach((name, value) -> settings.add(name + "=" + value));
        unit.commands.file("configuration/config.ini", String.join("\n", settings));
        List<String> classPath = new ArrayList<>(
                List.of(MODULE.resolve("hosts/org.eclipse.osgi.jar").toString(), MODULE + "/test-classes"));
        try (Stream<Path> jars = Files.list(installation.resolve("lib"))) {
            jars.map(Path::toString)
                    .filter(jar -> jar.matches(".*/(slf4j-api|backplane-logging)-[^/]*"))
                    .forEach(classPath::add);
        }
        lines = 0;
        return Programs.java(
                folder,
                "-cp",
                String.join(":", classPath),
                EquinoxHost.class.getName(),
                "-configuration",
                folder.resolve("configuration").toString());
    }

    private String tell(RunningProcess host, String line) {
        host.type(line);
        lines++;
        return host.awaitOutput("Done with line " + lines);
    }

    @Test
    void controlsAnswersCommandsAndEndsSafeHoweverItIsStopped() throws IOException {
        try (FanUnit unit = new FanUnit(folder);
                RunningProcess host = equinox(unit, 5)) {
            unit.awaitControl();
            assertThat(unit.commands.read("chip.temp1")).isEqualTo(25);
            for (String command : List.of("install", "rollback", "history", "logs")) {
                assertThat(unit.commands.run(command).exited(1).err())
                        .startsWith("An embedded platform has no '" + command + "'; ");
            }
            assertThat(unit.commands.run("stop").exited(1).err()).contains("embedded in process " + host.pid());
            unit.commands.ok("doctor", "--report");
            assertThat(folder.resolve("backplane-report.txt")).content().contains("its host has the log");
            assertThat(unit.commands.run("run").exited(1).err()).contains("already running", "process " + host.pid());

            tell(host, "stop " + EMBEDDING);
            assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);
            tell(host, "start " + EMBEDDING);
            unit.awaitDuty(FanUnit.CONTROLLED);

            // As when the host updates it.
            tell(host, "stop io.backplane.core");
            assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);
            tell(host, "start io.backplane.core");
            unit.awaitControl();

            tell(host, "shutdown");
            assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);
            assertThat(host.awaitExit().succeeded().text()).doesNotContain("ERROR", "Exception", "Refused");
        }
    }

    @Test
    void startsInAnyOrderRecoversFromACrashAndEndsSafeAtASignal() throws IOException {
        try (FanUnit unit = new FanUnit(folder)) {
            Files.writeString(unit.wiring, FanUnit.WIRING.replace("app: curve", "app: curvy"));
            try (RunningProcess host = equinox(unit, 5)) {
                assertThat(host.awaitOutput("curvy")).contains("The wiring is not in force");
                Files.writeString(unit.wiring, FanUnit.WIRING);
                unit.commands.ok("reload");
                unit.awaitControl();
            }
            assertThat(unit.duty()).as("after a kill").isEqualTo(FanUnit.CONTROLLED);
            assertThat(storedApplications()).hasSize(1);
            unit.commands.ok("safe", "--wiring", unit.wiring.toString());
            assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);

            try (RunningProcess host = equinox(unit, 2)) {
                unit.awaitControl();
                assertThat(host.output()).contains("The wiring waits for io.backplane.core");
                assertThat(storedApplications()).hasSize(1);
                host.signal("TERM");
                unit.commands.await("Equinox to exit", () -> !host.isAlive());
                assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);
            }
        }
    }

    /** Returns Configuration Admin's files for the entry {@code past}. */
    private List<Path> storedApplications() throws IOException {
        try (Stream<Path> files = Files.walk(folder.resolve("configuration"))) {
            return files.filter(file -> file.toString().matches(".*/trends/[^/]*\\.config"))
                    .toList();
        }
    }
}
