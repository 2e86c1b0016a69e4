package io.backplane.service.updater.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.platform.State;
import io.backplane.store.Store;
import io.backplane.update.Outcome;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Fails the disk, fills it and cuts the power at every step of a move. The next start is wholly old or wholly new. */
class PowerFailureTest {
    enum Scene {
        FIRST_INSTALL,
        INSTALL_THAT_PRUNES,
        INSTALL_THAT_FAILS_PROBATION,
        INSTALL_THAT_RESTARTS,
        ROLLBACK
    }

    @TempDir
    Path temp;

    private Site site;
    private Map<String, String> before;
    private Map<String, String> after;
    private Supplier<Outcome> move;
    private final Map<Map<Path, ByteBuffer>, Map<String, String>> started = new HashMap<>();

    private void stage(Scene scene) throws Exception {
        site = new Site(temp);
        int earlier = scene == Scene.INSTALL_THAT_PRUNES ? 3 : scene == Scene.FIRST_INSTALL ? 0 : 1;
        Map<String, String> factory = site.boot();
        for (int i = 1; i <= earlier; i++) {
            site.commit(site.driver("1.0." + i));
        }
        before = site.boot();
        if (scene == Scene.ROLLBACK) {
            after = factory;
            move = () -> site.installer.rollback(false, line -> {});
            return;
        }
        String second = scene == Scene.INSTALL_THAT_RESTARTS ? Site.CORE : "other";
        byte[] content =
                site.pack(site.jar(Site.DRIVER, "2.0.0"), site.jar(second, "2.0.0"), site.file("w.yaml", "new"));
        after = new TreeMap<>(before);
        if (scene == Scene.INSTALL_THAT_FAILS_PROBATION) {
            site.platform.onApply = () -> site.platform.application = State.FAILED;
        } else {
            after.putAll(Map.of(Site.DRIVER, "2.0.0", second, "2.0.0", "wiring", "new"));
        }
        move = () -> site.install(content);
    }

    /** Starts a copy of what a cut would leave. It must not even have to fall back from damage. */
    private Map<String, String> startAfter(FaultyDisk.Cut cut) {
        return started.computeIfAbsent(site.disk.after(cut), files -> {
            try {
                Path home = Files.createTempDirectory(temp, "cut");
                for (Map.Entry<Path, ByteBuffer> file : files.entrySet()) {
                    Path path = home.resolve(file.getKey());
                    Files.createDirectories(path.getParent());
                    Files.write(path, file.getValue().array());
                }
                List<String> reports = new ArrayList<>();
                Map<String, String> versions =
                        Site.start(Store.open(home, site.installation, new FaultyDisk(home)), reports);
                assertThat(reports).allMatch(line -> line.contains("during probation"));
                return versions;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void aCutAtAnyStep(Scene scene) throws Exception {
        stage(scene);
        List<Map<String, String>> starts = new ArrayList<>();
        site.disk.hook =
                step -> Stream.of(FaultyDisk.Cut.values()).map(this::startAfter).forEach(starts::add);

        Outcome outcome = move.get();

        assertThat(outcome.result()).as(outcome.reason()).isNotEqualTo(Outcome.Result.REFUSED);
        assertThat(starts).hasSizeGreaterThan(40).containsOnly(before, after);
        assertThat(startAfter(FaultyDisk.Cut.LOSES_ALL))
                .as("what was reported is durable")
                .isEqualTo(after);
    }

    @ParameterizedTest
    @EnumSource
    void oneStepFails(Scene scene) throws Exception {
        failFromEachStep(scene, (index, first, step) -> index == first, "Input/output error");
    }

    @ParameterizedTest
    @EnumSource(names = {"FIRST_INSTALL", "INSTALL_THAT_RESTARTS", "ROLLBACK"})
    void theDiskFillsUp(Scene scene) throws Exception {
        failFromEachStep(
                scene, (index, first, step) -> index >= first && !step.startsWith("delete"), "No space left on device");
    }

    private interface Fault {
        boolean hits(int index, int first, String step);
    }

    private void failFromEachStep(Scene scene, Fault fault, String message) throws Exception {
        AtomicInteger steps = new AtomicInteger(1);
        for (int first = 0; first < steps.get(); first++) {
            stage(scene);
            int from = first;
            steps.set(0);
            site.disk.hook = step -> {
                if (fault.hits(steps.getAndIncrement(), from, step)) {
                    throw new IOException(message);
                }
            };
            site.platform.calls.clear();

            Outcome outcome = move.get();

            boolean taken = outcome.result() == Outcome.Result.COMMITTED || outcome.result() == Outcome.Result.PENDING;
            for (FaultyDisk.Cut cut : FaultyDisk.Cut.values()) {
                assertThat(startAfter(cut))
                        .as("step %d, %s", first, cut)
                        .isIn(taken ? List.of(after) : List.of(before, after));
            }
            if (!taken) {
                assertThat(outcome.reason()).containsAnyOf(message, "cooling is failed");
                assertThat(site.platform.calls).isIn(List.of(), List.of("apply", "undo"));
                assertThat(site.restarts).hasValue(0);
            }
            assertThat(site.boot()).as("a start on the failing disk").isIn(before, after);
            // A failure cuts the run short, so the next one is needed to see whether there are more steps.
            steps.updateAndGet(count -> count > from ? from + 2 : 0);
        }
    }
}
