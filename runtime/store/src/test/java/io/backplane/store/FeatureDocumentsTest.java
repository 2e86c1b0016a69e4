package io.backplane.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.felix.feature.impl.FeatureServiceImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.service.feature.FeatureBundle;

/** The Feature Service is the judge of what is a feature document; the launcher only reads them faster. */
class FeatureDocumentsTest {
    private static final Path PROJECT = Path.of("../..");

    private static List<String> bundlesByTheFeatureService(byte[] document) throws IOException {
        return new FeatureServiceImpl()
                .readFeature(new StringReader(new String(document, UTF_8))).getBundles().stream()
                        .map(FeatureBundle::getID)
                        .map(Object::toString)
                        .toList();
    }

    private static List<String> bundles(Lineup lineup) {
        return lineup.artifacts().stream()
                .filter(artifact -> artifact.use() != Artifact.Use.FRAMEWORK)
                .map(Artifact::id)
                .toList();
    }

    @Test
    void theFeatureServiceReadsEveryShippedFeatureAlike() throws IOException {
        try (Stream<Path> files = Files.list(PROJECT.resolve("features"))) {
            assertThat(files).isNotEmpty().allSatisfy(file -> {
                byte[] document = Files.readAllBytes(file);
                assertThat(bundles(FeatureDocuments.feature("it", document, PROJECT)))
                        .isNotEmpty()
                        .isEqualTo(bundlesByTheFeatureService(document));
            });
        }
    }

    @Test
    void aReleaseIsAFeatureDocumentAndReadsBack() throws IOException {
        Lineup installed = FeatureDocuments.installed(PROJECT);
        List<Artifact> stored = installed.artifacts().stream()
                .map(jar -> new Artifact(jar.id(), jar.feature(), jar.use(), Path.of("ab"), "name", "1.0.0", "ab"))
                .toList();
        Lineup release =
                new Lineup(stored, installed.features(), Optional.of(Path.of("cd")), Map.of("wiring", 1L << 50));

        byte[] document = FeatureDocuments.write("7", "a \"fix\"", release);

        assertThat(FeatureDocuments.release("it", document, Path::of)).isEqualTo(release);
        assertThat(bundlesByTheFeatureService(document)).isEqualTo(bundles(release));
    }

    @Test
    void theDashboardIsLeftOutUnlessAskedFor() throws IOException {
        Lineup all = FeatureDocuments.installed(PROJECT);
        assertThat(bundles(all.inUse("backplane.web"::equals))).anyMatch(id -> id.contains("jetty"));
        assertThat(bundles(all.inUse(property -> false))).isNotEmpty().noneMatch(id -> id.contains("jetty"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"id": "g:f:1", "bundles": ["g:../../x:1"]}     | group:artifact:version
            {"bundles": []}                                 | group:artifact:version
            {"id": "g:f:1", "bundles": 3}                   | wrong type
            {"id": "g:f:1", "configurations": {"pid": {}}}  | settings go in the wiring
            {"id": "g:f:1"                                  | is not valid
            """)
    void refusesWithTheCause(String document, String cause) {
        assertThatThrownBy(() -> FeatureDocuments.feature("it", document.getBytes(UTF_8), PROJECT))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(cause);
    }
}
