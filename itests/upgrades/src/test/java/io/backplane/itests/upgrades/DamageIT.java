package io.backplane.itests.upgrades;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class DamageIT {
    @TempDir
    Path folder;

    @Test
    void aStartNoticesDamageFallsBackAndSaysSo() throws IOException {
        try (Field field = new Field(folder, "--dev")) {
            Path home = field.unit.home();
            field.install(field.jar(Field.LM75, "1.0.0")).succeeded();
            Path second = Path.of(field.jar(Field.LM75, "2.0.0"));
            field.install(second.toString()).succeeded();
            field.unit.kill();

            Files.writeString(home.resolve("state.json"), "");
            for (Path file : files(home.resolve("cache"))) {
                Files.writeString(file, "garbage");
            }
            assertThat(field.start()).contains("state.json is empty", "cache", "rebuilding", "Release 2 is running");
            field.unit.stop();

            for (Path file : files(home.resolve("store"))) {
                if (Files.mismatch(file, second) < 0) {
                    Files.write(file, new byte[] {0}, StandardOpenOption.WRITE);
                }
            }
            assertThat(field.start()).contains("lm75 2.0.0 is damaged", "Release 1 is running");
            assertThat(field.sensorDriver()).endsWith(" 1.0.0");
            field.unit.stop();

            assertThat(field.unit.ok("rollback")).contains("committed: release factory");
            assertThat(field.start()).contains("Release factory is running");
        }
    }

    @Test
    void aReleaseWhoseOwnWiringNoLongerWorksGivesWay() throws IOException {
        try (Field field = new Field(folder)) {
            Path dump = Files.copy(Backplane.example("tmp102.i2cdump"), folder.resolve("chip.dump"));
            String wiring =
                    Files.readString(Backplane.example("replay.yaml")).replace("tmp102.i2cdump", dump.toString());
            field.install(field.pack(field.unit.file("site.yaml", wiring).toString()))
                    .succeeded();
            field.unit.stop();
            Files.delete(dump);

            field.unit.file("wrong.yaml", "devices: {a: {driver: absent}}");
            field.unit.run("run", "--simulate", "--wiring", "wrong.yaml").exited(1);
            assertThat(field.unit.ok("history"))
                    .as("a start that fails loses nothing")
                    .contains("Current release: 1");

            assertThat(field.start()).contains("Release 1 failed", "chip.dump", "Release factory is running");
        }
    }

    @Test
    void aNewerHomeFolderIsRefusedUntouched() throws IOException {
        try (Backplane unit = Backplane.in(folder)) {
            Path state = Files.createDirectories(unit.home()).resolve("state.json");
            Files.writeString(state, "{\"format\": 2}");
            for (String command : List.of("run", "rollback")) {
                assertThat(unit.run(command).exited(1).err())
                        .contains("has format 2")
                        .hasLineCount(1);
            }
            assertThat(files(unit.home())).containsExactly(state);
            assertThat(state).hasContent("{\"format\": 2}");
        }
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }
}
