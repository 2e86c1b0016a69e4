package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bill of materials and the notices, of the distribution and of a unit. */
class SbomIT {
    private static final Path BUILT = Backplane.distribution().resolve("sbom.cdx.json");

    @Test
    void theDistributionListsEachJarAndWhatIsInsideIt() throws IOException, NoSuchAlgorithmException {
        Map<String, Path> jars = new HashMap<>();
        for (String folder : List.of("bundles", "lib")) {
            try (Stream<Path> files = Files.list(Backplane.distribution().resolve(folder))) {
                for (Path jar :
                        files.filter(file -> file.toString().endsWith(".jar")).toList()) {
                    byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar));
                    jars.put(HexFormat.of().formatHex(digest), jar);
                }
            }
        }
        Sbom sbom = Sbom.valid(Files.readString(BUILT));
        assertThat(sbom.components()).map(Sbom::sha256).containsExactlyInAnyOrderElementsOf(jars.keySet());
        for (Sbom component : sbom.components()) {
            Path jar = jars.get(component.sha256());
            assertThat(jar).hasFileName(component.text("name") + "-" + component.text("version") + ".jar");
            assertThat(component.text("purl")).startsWith("pkg:maven/");
            if (component.text("group").equals("io.backplane")) {
                assertNamesTheLibrariesIn(jar, component);
            }
        }
        assertThat(sbom.all().filter(one -> one.text("version").isEmpty()).map(one -> one.text("name")))
                .containsExactly("libffi");
        assertThat(sbom.component("backplane-service-web").component("uplot").text("purl"))
                .startsWith("pkg:maven/org.webjars.npm/uplot@1.");
        assertThat(sbom.component("org.apache.felix.http.jetty12")
                        .component("jetty-server")
                        .text("version"))
                .startsWith("12.");
    }

    private static void assertNamesTheLibrariesIn(Path jar, Sbom component) throws IOException {
        List<String> groups =
                component.all().map(one -> one.text("group").replace('.', '/')).toList();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            assertThat(zip.stream().map(ZipEntry::getName))
                    .as("classes of %s whose library has no pom.properties in it", jar)
                    .filteredOn(name -> name.endsWith(".class") && !name.startsWith("io/backplane/"))
                    .allMatch(name -> groups.stream().anyMatch(name::startsWith));
        }
    }

    @Test
    void eachWorkOfOthersHasALicenceAndANotice() throws IOException {
        String notices = Files.readString(Backplane.distribution().resolve("THIRD-PARTY-NOTICES.txt"));
        assertThat(Sbom.valid(Files.readString(BUILT)).all())
                .filteredOn(one -> !one.text("group").equals("io.backplane"))
                .hasSizeGreaterThan(30)
                .allSatisfy(one -> {
                    assertThat(String.valueOf(one.json().get("licenses")))
                            .as("the licence of %s, from KnownLibraries", one.text("name"))
                            .contains("expression");
                    assertThat(notices).contains((one.text("name") + " " + one.text("version")).strip() + "\n");
                });
        assertThat(notices)
                .contains("Apache Felix Framework", "Eclipse Public License - v 2.0", "QOS.ch", "Leon Sorokin");
    }

    @Test
    void theSchemaFindsAMistake() throws IOException {
        String wrong = Files.readString(BUILT).replace("SHA-256", "SHA-257");
        assertThatThrownBy(() -> Sbom.valid(wrong)).hasMessageContaining("alg");
    }

    @Test
    @Tag("system")
    void aUnitDescribesTheReleaseThatItRuns(@TempDir Path folder) throws IOException {
        String lm75 = "backplane-driver-lm75";
        try (Backplane unit = Backplane.in(folder)) {
            assertThat(unit.ok("sbom")).isEqualTo(Files.readString(BUILT));
            unit.simulate(Backplane.example("emulated-board.yaml"), "--dev");
            BundleCopy.of(lm75).version("2.0.0").writeTo(folder.resolve("2.jar"));
            unit.ok("install", "2.jar", "--probation", "0s");
            assertThat(version(unit, lm75)).isEqualTo("2.0.0");

            BundleCopy.of(lm75).version("3.0.0").writeTo(folder.resolve("3.jar"));
            RunningProcess trial = unit.launch("install", "3.jar", "--probation", "1h");
            trial.awaitOutput("on probation");
            assertThat(version(unit, lm75)).isEqualTo("3.0.0");
            unit.kill();
            assertThat(version(unit, lm75)).isEqualTo("2.0.0");

            assertThat(unit.run("sbom", "--xml").exited(2).err()).contains("--xml");
            assertThat(unit.run("sbom", "-o", "absent/x.json").exited(1).err()).contains("no such file");
        }
    }

    private static String version(Backplane unit, String name) {
        return Sbom.valid(unit.ok("sbom")).component(name).text("version");
    }
}
