package io.backplane.itests.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class KarafIT {
    @TempDir
    Path folder;

    private Path karaf;
    private int lines;

    private void append(String file, String... lines) throws IOException {
        Files.writeString(
                karaf.resolve("etc/" + file), "\n" + String.join("\n", lines) + "\n", StandardOpenOption.APPEND);
    }

    /** Karaf is stock, except that it opens no port and has no repository but its own. */
    private void unpack() throws IOException {
        karaf = Files.createDirectory(folder.resolve("karaf"));
        Path archive = Backplane.project().resolve("itests/embedding/target/hosts/apache-karaf-minimal.tar.gz");
        RunningProcess.tool(folder, "tar", "-xzf", archive.toString(), "--strip-components=1", "-C", "karaf");
        append("custom.properties", "karaf.shutdown.port=-1");
        append("org.apache.karaf.features.cfg", "featuresBoot=framework,feature,shell,log,jaas,bundle,config");
        append(
                "org.ops4j.pax.url.mvn.cfg",
                "org.ops4j.pax.url.mvn.offline=true",
                "org.ops4j.pax.url.mvn.localRepository=" + Files.createDirectory(folder.resolve("empty")));
    }

    private RunningProcess start() {
        return RunningProcess.in(
                folder,
                "env",
                "KARAF_EXEC=exec",
                "JAVA_HOME=" + System.getProperty("java.home"),
                "EXTRA_JAVA_OPTS=" + Programs.QUICK,
                karaf.resolve("bin/karaf").toString(),
                "client");
    }

    /** The console echoes what is typed, so the answer is put together from two words. */
    private void tell(RunningProcess host, String line) {
        lines++;
        host.type(line + "; echo done \"" + lines + "\"");
        await().atMost(RunningProcess.PATIENCE)
                .until(() -> host.output().matches("(?s).*(done " + lines + "|Error executing).*"));
        assertThat(host.output()).doesNotContain("Error executing");
    }

    @Test
    void theFeatureInstallsFromTheDistributionAloneAndEndsSafe() throws IOException {
        unpack();
        String advice = RunningProcess.tool(
                        folder, "sh", Backplane.distribution() + "/embedding/copy-to-karaf.sh", karaf.toString())
                .out();
        try (FanUnit unit = new FanUnit(folder)) {
            for (String name : List.of("backplane.home", "backplane.root")) {
                append("custom.properties", name + "=" + unit.properties().get(name));
            }
            append("custom.properties", "backplane.wiring=${karaf.base}/../wiring.yaml");
            Path log = karaf.resolve("data/log/karaf.log");
            try (RunningProcess host = start()) {
                unit.commands.await(
                        "Karaf's boot features",
                        () -> Files.exists(log) && Files.readString(log).contains("| Done."));
                host.awaitOutput("karaf@root");
                advice.lines().skip(1).forEach(line -> tell(host, line));
                unit.awaitControl();
                assertThat(unit.commands.read("chip.temp1")).isEqualTo(25);

                tell(host, "feature:uninstall backplane");
                assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);
                tell(host, "feature:install --no-auto-refresh backplane");
                unit.awaitControl();

                host.signal("TERM");
                unit.commands.await("Karaf to exit", () -> !host.isAlive());
                assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);
            }
            try (RunningProcess host = start()) {
                unit.awaitControl();
                host.awaitOutput("karaf@root");
                // The end of its input shuts Karaf down.
                host.awaitExit();
                assertThat(unit.duty()).isEqualTo(FanUnit.SAFE);
            }
            assertThat(log).content().contains("Backplane is running in").doesNotContain("| ERROR");
        }
    }
}
