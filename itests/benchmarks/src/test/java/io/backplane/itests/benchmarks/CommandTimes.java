package io.backplane.itests.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What a command costs, from the script's start to its end. */
final class CommandTimes {
    private static final int ROUNDS = 15;

    private CommandTimes() {}

    static void measure(Workshop workshop, BenchmarkReport report) throws Exception {
        Path wiring = Backplane.example("emulated-board.yaml");
        report.note(
                "check with no class archive",
                processorTime(workshop, "check", wiring).show("s"));

        Process platform = workshop.backplane("run", "--simulate", "--wiring", wiring);
        Path archived = workshop.file("home/cache/classes.jsa.sum");
        workshop.unit().await("the class archive", () -> archived.toFile().length() > 0);
        Samples reads = new Samples();
        for (int round = 0; round < 3 * ROUNDS; round++) {
            long start = System.nanoTime();
            Workshop.finish(workshop.backplane("read", "inlet"));
            reads.add((System.nanoTime() - start) / 1e6);
        }
        report.atMost("read, with the platform up", reads, 30, "ms");
        platform.toHandle().destroy();
        platform.waitFor();

        report.atMost("--help, in processor time", processorTime(workshop, "--help"), 0.2, "s");
        report.atMost("drivers, in processor time", processorTime(workshop, "drivers"), 0.6, "s");
        report.atMost("check, in processor time", processorTime(workshop, "check", wiring), 0.6, "s");
    }

    private static Samples processorTime(Workshop workshop, Object... args) throws IOException {
        Stream<Object> timer = Stream.of(
                "bash",
                "-c",
                "TIMEFORMAT='%U %S' LC_NUMERIC=C; time \"$@\" >/dev/null 2>&1",
                "bash",
                workshop.installation().resolve("bin/backplane"));
        Object[] command = Stream.concat(timer, Stream.of(args)).toArray();
        Samples seconds = new Samples();
        for (int round = 0; round < ROUNDS; round++) {
            Process timed = workshop.start(command);
            String times = new String(timed.getInputStream().readAllBytes(), UTF_8);
            Workshop.finish(timed);
            seconds.add(Stream.of(times.strip().split(" ", -1))
                    .mapToDouble(Double::parseDouble)
                    .sum());
        }
        return seconds;
    }
}
