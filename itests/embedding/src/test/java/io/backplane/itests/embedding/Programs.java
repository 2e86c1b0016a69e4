package io.backplane.itests.embedding;

import io.backplane.itests.support.RunningProcess;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Starts JVMs. */
final class Programs {
    static final String QUICK = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1";

    private Programs() {}

    static RunningProcess java(Path folder, String... args) {
        String java = Path.of(System.getProperty("java.home"), "bin/java").toString();
        return RunningProcess.in(
                folder,
                Stream.of(Stream.of(java), Stream.of(QUICK.split(" ", -1)), Stream.of(args))
                        .flatMap(words -> words)
                        .toArray(String[]::new));
    }
}
