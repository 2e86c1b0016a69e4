package io.backplane.service.updater.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import io.backplane.store.Sha256;
import io.backplane.update.Outcome;
import io.backplane.update.Outcome.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstallerTest {
    private Site site;

    @BeforeEach
    void setUp(@TempDir Path temp) throws IOException {
        site = new Site(temp);
    }

    private String rollBack(boolean toFactory) {
        return site.installer.rollback(toFactory, line -> {}).summary();
    }

    @Test
    void aReleaseAndItsOutcomeSurviveARestart() throws Exception {
        Path jar = site.jar(Site.DRIVER, "2.0.0");
        byte[] content = site.pack(jar);
        Outcome outcome = site.install(content, Site.options().withTicket("action 7"));

        assertThat(content.length - Files.size(jar)).isLessThan(2048);
        assertThat(outcome.changes()).containsExactly("swap driver 1.0.0 -> 2.0.0", "reopen inlet");
        assertThat(site.platform.calls).containsExactly("apply", "commit");
        assertThat(site.nanoTime()).isEqualTo(2_000_000_000L);
        assertThat(site.boot()).containsEntry(Site.DRIVER, "2.0.0");
        assertThat(site.installer.outcome("action 7").orElseThrow().summary()).isEqualTo("committed: release 1 (fix)");
        assertThat(site.install(content).result()).isEqualTo(Result.UNCHANGED);
    }

    @Test
    void aReleaseOutlivesTheInstallationThatItWasBuiltOn() throws Exception {
        site.commit(site.driver("2.0.0"));
        Files.delete(site.installation.resolve("bundles/other-1.0.0.jar"));
        assertThat(site.boot()).containsEntry("other", "1.0.0").containsEntry(Site.DRIVER, "2.0.0");
    }

    @Test
    void aDryRunLeavesNoTrace() throws Exception {
        Outcome live = site.install(site.driver("2.0.0"), Site.options().withDryRun(true));
        Outcome core = site.install(
                site.pack(site.jar(Site.CORE, "2.0.0")), Site.options().withDryRun(true));

        assertThat(List.of(live.result(), core.result())).containsOnly(Result.CHECKED);
        assertThat(List.of(live.restart(), core.restart())).containsExactly(false, true);
        assertThat(site.platform.calls).isEmpty();
        assertThat(site.restarts).hasValue(0);
        assertThat(site.stored()).isEmpty();
        assertThat(site.home.resolve("state.json")).doesNotExist();
    }

    @Test
    void aReplayCannotDowngrade() throws Exception {
        byte[] oldWiring = site.pack(site.file("w.yaml", "old"));
        byte[] oldDriver = site.driver("1.5.0");
        byte[] sameVersion = site.driver("2.0.0");
        byte[] addition = site.pack(site.jar("extra", "1.0.0"));
        byte[] independent = site.pack(site.jar("other", "1.0.0"));
        site.commit(addition);
        site.commit(site.pack(
                Site.KEY, List.of(), List.of("extra"), site.jar(Site.DRIVER, "2.0.0"), site.file("w.yaml", "new")));

        site.refuses(oldDriver, "driver 1.5.0 is older than the installed driver 2.0.0");
        site.refuses(oldWiring, "older than the one that last changed wiring");
        site.refuses(sameVersion, "last changed driver");
        site.refuses(addition, "last changed extra");
        site.commit(independent);
        assertThat(site.install(oldDriver, Site.options().withDowngrade(true)).result())
                .isEqualTo(Result.COMMITTED);
    }

    @Test
    void featuresComeAndGoWithTheirBundles() throws Exception {
        String feature = "{\"id\": \"g:extras:1\", \"bundles\": [%s]}";
        site.commit(site.pack(
                site.file("f.json", feature.formatted("\"g:a:1.0.0\", \"g:b:1.0.0\", \"g:other:1.0.0\"")),
                site.jar("a", "1.0.0"),
                site.jar("b", "1.0.0")));
        assertThat(site.platform.jars).hasSize(2);

        site.commit(site.pack(site.file("f.json", feature.formatted("\"g:a:1.0.0\""))));
        assertThat(site.platform.removed).containsExactly("b");

        site.commit(site.pack(Site.KEY, List.of(), List.of("feature:extras")));
        assertThat(site.boot()).containsOnlyKeys(Site.CORE, Site.DRIVER, "other");
    }

    @Test
    void failingReadsRollBack() throws Exception {
        site.platform.onRead = () -> {
            if (site.nanoTime() > 1e9) {
                throw new HardwareException(HardwareException.Kind.IO, "bad frame");
            }
        };
        assertRolledBack("inlet.temperature cannot be read: bad frame");
    }

    @Test
    void aFailureBetweenTwoLooksRollsBack() throws Exception {
        site.platform.onRead = () -> site.platform.failures = site.nanoTime() > 1e9 ? 1 : 0;
        assertRolledBack("device inlet failed");
    }

    @Test
    void anApplicationThatNeverComesUpRollsBack() throws Exception {
        site.platform.onApply = () -> site.platform.application = State.STARTING;
        assertRolledBack("application cooling is starting");
    }

    private void assertRolledBack(String reason) throws Exception {
        assertThat(site.install(site.driver("2.0.0")).result()).isEqualTo(Result.ROLLED_BACK);
        assertThat(site.platform.calls).containsExactly("apply", "undo");
        assertThat(site.boot()).containsEntry(Site.DRIVER, "1.0.0");
        assertThat(site.installer.history())
                .singleElement()
                .satisfies(last -> assertThat(last.reason()).contains(reason));
    }

    @Test
    void neitherAnOldFaultNorAStrayReadErrorCountsAgainstARelease() throws Exception {
        AtomicInteger reads = new AtomicInteger();
        site.platform.application = State.FAILED;
        site.platform.onRead = () -> {
            if (reads.incrementAndGet() % 3 == 0) {
                throw new HardwareException(HardwareException.Kind.NACK, "noise");
            }
        };
        site.commit(site.driver("2.0.0"));
    }

    @Test
    void aSecondMoveIsTurnedAwayAndACallerMayLeave() throws Exception {
        byte[] first = site.driver("2.0.0");
        Semaphore applied = new Semaphore(0);
        Semaphore proceed = new Semaphore(0);
        site.platform.onApply = () -> {
            applied.release();
            proceed.acquireUninterruptibly();
        };
        FutureTask<Outcome> install =
                new FutureTask<>(() -> site.install(first, Site.options().withTicket("first")));
        Thread caller = new Thread(install);
        caller.start();
        applied.acquire();

        assertThat(site.install(site.driver("3.0.0")).result()).isEqualTo(Result.BUSY);
        assertThat(rollBack(false)).startsWith("busy");
        caller.interrupt();
        assertThat(install.get().result()).isEqualTo(Result.PENDING);
        proceed.release();

        await().until(() -> site.installer.outcome("first").orElseThrow().result() == Result.COMMITTED);
        assertThat(site.installer.history()).hasSize(1);
    }

    @Test
    void threeReleasesAreKeptAndTheFactoryOneBehindThem() throws Exception {
        for (int i = 1; i <= 5; i++) {
            site.commit(site.pack(site.jar(Site.DRIVER, "2.0." + i), site.file("w.yaml", "same")));
        }
        assertThat(site.stored())
                .as("three documents, three drivers, two other jars and a wiring")
                .hasSize(9);
        site.boot();
        assertThat(rollBack(false)).startsWith("committed: release 4");
        assertThat(rollBack(false)).startsWith("committed: release 3");
        assertThat(rollBack(false)).startsWith("committed: release factory");
        assertThat(site.platform.wiring).isEqualTo(site.localWiring());
        assertThat(rollBack(false)).contains("refused", "none before it");
        assertThat(site.install(site.driver("3.0.0")).release()).isEqualTo("6");
    }

    @Test
    void aRestartGetsOneBootToProveItself() throws Exception {
        byte[] content = site.pack(site.jar(Site.CORE, "2.0.0"));
        assertThat(site.install(content).result()).isEqualTo(Result.PENDING);
        assertThat(site.restarts).hasValue(1);
        assertThat(site.install(content).result()).isEqualTo(Result.BUSY);
        assertThat(site.boot()).containsEntry(Site.CORE, "2.0.0");
        assertThat(site.boot()).containsEntry(Site.CORE, "1.0.0");

        site.install(content);
        site.boot();
        site.installer.resume();
        await().until(() -> site.installer.current().id().equals("2"));
        await().until(() -> site.install(content).result() == Result.UNCHANGED);
        assertThat(site.boot()).containsEntry(Site.CORE, "2.0.0");
    }

    @Test
    void aRestartThatLosesAnApplicationRestartsAgain() throws Exception {
        site.install(site.pack(site.jar(Site.CORE, "2.0.0")));
        site.boot();
        site.platform.application = State.FAILED;
        site.installer.resume();
        await().until(() -> site.restarts.get() == 2);
        site.installer.close();
        assertThat(site.boot()).containsEntry(Site.CORE, "1.0.0");
        assertThat(site.installer.history().get(0).reason()).isEqualTo("application cooling is failed");
    }

    @Test
    void aStartFallsBackPastDamageAndAnInstallRepairsIt() throws Exception {
        site.commit(site.driver("2.0.0"));
        Path jar = site.jar(Site.DRIVER, "3.0.0");
        byte[] content = site.pack(jar);
        site.commit(content);
        Files.writeString(site.store().file(Sha256.of(jar)), "rot");

        assertThat(site.boot()).containsEntry(Site.DRIVER, "2.0.0");
        assertThat(site.reports).singleElement().asString().contains("bundle driver 3.0.0 is damaged", "release 1");
        site.commit(content);
        assertThat(site.boot()).containsEntry(Site.DRIVER, "3.0.0");
    }

    @Test
    void theStateHasASpareCopy() throws Exception {
        site.commit(site.driver("2.0.0"));
        Files.writeString(site.home.resolve("state.json"), "");
        assertThat(site.boot()).containsEntry(Site.DRIVER, "2.0.0");
        Files.writeString(site.home.resolve("state.json"), "{}");
        Files.writeString(site.home.resolve("state.spare.json"), "\0\0");
        assertThat(site.boot()).containsEntry(Site.DRIVER, "1.0.0");
        site.boot();
        assertThat(site.reports)
                .satisfiesExactly(
                        line -> assertThat(line).contains("is empty", "spare copy"),
                        line -> assertThat(line).contains("factory release"));
    }
}
