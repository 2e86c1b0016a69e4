package io.backplane.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** Reads a home folder as the first release wrote it, less its jars. Units have such files, so never change them. */
class FormatOneTest {
    private static Store home() throws IOException {
        return Store.open(Path.of("src/test/resources/format-1"), Path.of("no installation"), new RealDisk());
    }

    @Test
    void theStateFileIsReadWhole() throws IOException {
        Ledger ledger = home().ledger();
        assertThat(home().damage()).isEmpty();
        assertThat(ledger.releases()).extracting(Ledger.Ref::label).containsExactly("fix");
        assertThat(ledger.nextId()).isEqualTo("4");
        assertThat(ledger.history())
                .extracting(Ledger.Event::result)
                .containsExactly("committed", "refused", "rolled-back");
        assertThat(ledger.history().get(0).time()).isEqualTo(Instant.parse("2026-12-21T18:24:17.614650013Z"));
        assertThat(ledger.history().get(0).changes()).contains("replace the wiring");

        Ledger.Trial trial = ledger.trial().orElseThrow();
        assertThat(trial.releases()).extracting(Ledger.Ref::id).containsExactly("3", "1");
        assertThat(trial.boots()).isZero();
        assertThat(trial.probation()).isEqualTo(Duration.ofMinutes(1));
        assertThat(trial.well()).contains("device inlet", "application cooling");
        assertThat(trial.readable()).containsExactlyInAnyOrder("inlet.temperature", "spare.temperature");
    }

    @Test
    void theReleaseDocumentIsReadWhole() throws IOException {
        Lineup release = home().load(home().ledger().releases());
        assertThat(release.byName().get("io.backplane.driver.lm75").version()).isEqualTo("900.0.0");
        assertThat(release.byName().get("org.apache.felix.framework").use()).isEqualTo(Artifact.Use.FRAMEWORK);
        assertThat(release.byName().get("org.apache.felix.gogo.runtime").use()).isEqualTo(Artifact.Use.INSTALL);
        assertThat(release.features().get("web").when()).isEqualTo("backplane.web");
        assertThat(release.properties()).containsEntry("org.osgi.framework.bsnversion", "multiple");
        assertThat(release.serials()).containsEntry("io.backplane.driver.at24", 1_797_877_456_926L);
        assertThat(release.wiring()).isPresent();
    }
}
