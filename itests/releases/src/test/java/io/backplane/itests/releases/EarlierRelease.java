package io.backplane.itests.releases;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Maven;
import io.backplane.itests.support.Result;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A commit of {@code .ci/releases}, and the folder in which it has been built. */
record EarlierRelease(String commit, Path tree) {
    /** The source of a parameterized test that runs once for each release. */
    static final String EACH = "io.backplane.itests.releases.EarlierRelease#all";

    /** Above any version that a distribution will have, so that a unit sees no downgrade. */
    static final String RAISED = "900.0.0";

    private static final Path BUILDS = Backplane.project().resolve("itests/releases/target/releases");

    /** Returns all releases, after building those that no earlier run has built. */
    static List<EarlierRelease> all() throws IOException {
        List<EarlierRelease> releases = new ArrayList<>();
        for (String line : Files.readAllLines(Backplane.project().resolve(".ci/releases"))) {
            String commit = line.replaceFirst("#.*", "").strip();
            if (!commit.isEmpty()) {
                assertThat(commit).as("a full hash in .ci/releases").matches("[0-9a-f]{40}");
                releases.add(build(commit));
            }
        }
        return releases;
    }

    private static EarlierRelease build(String commit) throws IOException {
        Path tree = Files.createDirectories(BUILDS).resolve(commit);
        Path finished = tree.resolve(".built");
        if (!Files.exists(finished)) {
            Path archive = export(commit);
            RunningProcess.tool(BUILDS, "rm", "-rf", commit);
            RunningProcess.tool(BUILDS, "tar", "-xf", archive.toString());
            Files.delete(archive);
            // Never "install": the release's jars may have the same coordinates as this tree's.
            Maven.run(tree, "-q", "-Dmaven.test.skip", "-pl", "runtime/packaging", "-am", "package");
            Files.createFile(finished);
        }
        return new EarlierRelease(commit, tree);
    }

    private static Path export(String commit) {
        Path archive = BUILDS.resolve(commit + ".tar");
        String checkout = Backplane.project().toString();
        try (RunningProcess git = RunningProcess.in(
                BUILDS, "git", "-C", checkout, "archive", "--prefix=" + commit + "/", "--output=" + archive, commit)) {
            Result result = git.awaitExit();
            assertThat(result.exit())
                    .withFailMessage(
                            "Git cannot export the release %s. This test needs a clone with its history;"
                                    + " in a shallow one, run: git fetch --unshallow%n%s",
                            commit, result.err())
                    .isZero();
        }
        return archive;
    }

    /** Returns a unit of the released distribution, as {@link Backplane#in} does for the present one. */
    Backplane in(Path folder) {
        return Backplane.in(folder).installation(distribution());
    }

    /** Returns a file of the release's examples. */
    Path example(String name) {
        return tree.resolve("examples").resolve(name);
    }

    /** Copies a released bundle into a folder, with nothing changed but its version, which is {@link #RAISED}. */
    Path raised(String artifact, Path folder) {
        return BundleCopy.of(BundleCopy.shipped(distribution(), artifact))
                .version(RAISED)
                .writeTo(folder.resolve(artifact + ".jar"));
    }

    private Path distribution() {
        return tree.resolve("runtime/target/backplane");
    }

    @Override
    public String toString() {
        return commit.substring(0, 7);
    }
}
