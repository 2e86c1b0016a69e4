package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.Maven;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The BOM, and the Maven repository that {@code mvn deploy} writes. */
class RepositoryIT {
    @Test
    void theBomHasEachJarThatShips() throws IOException {
        String bom = Files.readString(Backplane.project().resolve("bom/pom.xml"));
        try (Stream<Path> files = Files.walk(Backplane.distribution())) {
            assertThat(files.map(file -> file.getFileName().toString()))
                    .filteredOn(name -> name.matches("backplane-.*\\.jar"))
                    .isNotEmpty()
                    .as("jars that bom/pom.xml lacks")
                    .filteredOn(name -> !bom.contains(">" + name.replaceFirst("-[0-9]+\\..*", "") + "</artifactId>"))
                    .isEmpty();
        }
    }

    @Test
    @Tag("system")
    void aProjectBuildsAgainstADeployedFolder(@TempDir Path folder) throws IOException {
        Path sources = Files.createDirectory(folder.resolve("sources"));
        String checkout = Backplane.project().toString();
        RunningProcess.tool(
                folder,
                "tar",
                "cf",
                "s.tar",
                "--exclude=target",
                "--exclude=node_modules",
                "--exclude=.git",
                "-C",
                checkout,
                ".");
        RunningProcess.tool(folder, "tar", "xf", "s.tar", "-C", "sources");
        Path local = withoutBackplane(folder.resolve("local"));
        Path deployed = folder.resolve("deployed");
        Maven.run(
                local,
                sources,
                "deploy",
                "-pl",
                "bom,bundles/testkit",
                "-am",
                "-Dmaven.test.skip",
                "-Dmaven.install.skip",
                "-DaltDeploymentRepository=folder::file:" + deployed);
        try (Stream<Path> files = Files.walk(deployed.resolve("io/backplane/backplane-api"))) {
            assertThat(files.map(Path::toString))
                    .anyMatch(name -> name.endsWith("-sources.jar"))
                    .anyMatch(name -> name.endsWith("-javadoc.jar"));
        }

        try (Backplane unit = Backplane.in(folder)) {
            unit.ok("new", "driver", "probe");
        }
        String page = Files.readString(Backplane.project().resolve("docs/projects.md"));
        int at = page.indexOf("<repositories>");
        String imported = page.substring(at, page.indexOf("```", at)).replace("/srv/maven", deployed.toString());
        Path pom = folder.resolve("probe/pom.xml");
        Files.writeString(
                pom,
                Files.readString(pom)
                        .replaceAll("(?s)<version>1</version>.*?</systemPath>", "<scope>provided</scope>")
                        .replace("<dependencies>", imported + "<dependencies>"));
        Files.move(folder.resolve("probe/lib"), folder.resolve("unused"));
        assertThat(Maven.run(local, pom.getParent(), "package")).contains("Tests run: 3, Failures: 0");
    }

    /** Returns a local repository that shares the real one's libraries, but neither takes nor leaves any of ours. */
    private static Path withoutBackplane(Path local) throws IOException {
        for (String level : List.of("", "io")) {
            Files.createDirectories(local.resolve(level));
            try (Stream<Path> groups = Files.list(Maven.repository().resolve(level))) {
                for (Path group : groups.toList()) {
                    String name = Maven.repository().relativize(group).toString();
                    if (!name.equals("io") && !name.equals("io/backplane")) {
                        Files.createSymbolicLink(local.resolve(name), group);
                    }
                }
            }
        }
        return local;
    }
}
