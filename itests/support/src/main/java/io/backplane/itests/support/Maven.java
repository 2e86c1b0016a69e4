package io.backplane.itests.support;

import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** The Maven that runs these tests, with its local repository. */
public final class Maven {
    /** A whole distribution takes longer than {@link RunningProcess#PATIENCE} if its libraries must be downloaded. */
    private static final Duration PATIENCE = Duration.ofMinutes(15);

    private Maven() {}

    /** Returns the local repository. */
    public static Path repository() {
        return Path.of(System.getProperty("maven.repository"));
    }

    /** Runs a build that must succeed, and returns its output. */
    public static String run(Path project, String... arguments) {
        return run(repository(), project, arguments);
    }

    /** Does the same with another local repository. */
    public static String run(Path repository, Path project, String... arguments) {
        ProcessBuilder maven = new ProcessBuilder(
                        Path.of(System.getProperty("maven.home"), "bin", "mvn").toString(),
                        "-B",
                        "-Dmaven.repo.local=" + repository)
                .directory(project.toFile());
        maven.command().addAll(List.of(arguments));
        maven.environment().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        maven.environment().keySet().removeAll(Set.of("MAVEN_BASEDIR", "MAVEN_PROJECTBASEDIR"));
        try (RunningProcess build = new RunningProcess(maven, project.resolve(".output"))) {
            await("the build of " + project).atMost(PATIENCE).until(() -> !build.isAlive());
            return build.awaitExit().succeeded().out();
        }
    }
}
