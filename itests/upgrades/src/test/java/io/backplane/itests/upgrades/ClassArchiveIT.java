package io.backplane.itests.upgrades;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class ClassArchiveIT {
    @Test
    void aLaterStartMapsTheArchiveUnlessItIsDamaged(@TempDir Path folder) throws IOException {
        try (Backplane unit =
                Backplane.in(folder).home(folder.resolve("a home")).env("BACKPLANE_CDS", "on")) {
            Path archive = unit.home().resolve("cache/classes.jsa");
            assertThat(mappings(unit)).doesNotContain(archive.toString());
            unit.await("the archive", () -> Path.of(archive + ".sum").toFile().length() > 0);
            unit.stop();

            assertThat(mappings(unit)).contains(archive.toString());
            unit.stop();

            byte[] bytes = Files.readAllBytes(archive);
            bytes[bytes.length / 2] ^= 1;
            Files.delete(archive);
            Files.write(archive, bytes);
            assertThat(mappings(unit)).doesNotContain(archive.toString());
        }
    }

    private static String mappings(Backplane unit) throws IOException {
        unit.simulate(Backplane.example("emulated-board.yaml"));
        return Files.readString(Path.of("/proc/" + unit.platform().pid() + "/maps"));
    }
}
