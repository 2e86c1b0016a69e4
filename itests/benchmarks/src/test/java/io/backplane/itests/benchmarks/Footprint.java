package io.backplane.itests.benchmarks;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** What a unit takes of a small machine while nothing happens. */
final class Footprint {
    private static final Duration SETTLING = Duration.ofSeconds(20);
    private static final Duration SPAN = Duration.ofMinutes(1);

    /** Declarative Services reads XML, Felix uses Unsafe, and signatures need elliptic curves. The dashboard needs more. */
    private static final String MODULES = "java.base,java.logging,java.xml,jdk.unsupported,jdk.crypto.ec";

    private Footprint() {}

    static void measureIdle(Workshop workshop, BenchmarkReport report) throws Exception {
        workshop.unit().simulate(Backplane.example("fan-array.yaml"));
        ProcessHandle platform =
                ProcessHandle.of(workshop.unit().platform().pid()).orElseThrow();
        Thread.sleep(SETTLING.toMillis());
        Duration before = platform.info().totalCpuDuration().orElseThrow();
        Map<Path, Long> earlier = sleeps(platform);
        Thread.sleep(SPAN.toMillis());
        Duration used = platform.info().totalCpuDuration().orElseThrow().minus(before);
        long woken = sleeps(platform).entrySet().stream()
                .mapToLong(thread -> thread.getValue() - earlier.getOrDefault(thread.getKey(), 0L))
                .sum();
        double share = 100.0 * used.toMillis() / SPAN.toMillis();
        report.target("Share of one core", BenchmarkReport.number(share) + " %", "under 1 %", share < 1);
        report.note("Wake-ups", BenchmarkReport.number((double) woken / SPAN.toSeconds()) + " a second");
    }

    private static Map<Path, Long> sleeps(ProcessHandle process) throws IOException {
        Map<Path, Long> counts = new HashMap<>();
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/" + process.pid() + "/task"))) {
            for (Path thread : threads) {
                try {
                    Files.readAllLines(thread.resolve("status")).stream()
                            .filter(line -> line.startsWith("voluntary_ctxt_switches:"))
                            .forEach(line -> counts.put(thread, Long.parseLong(line.replaceAll("\\D", ""))));
                } catch (NoSuchFileException ended) {
                    // A worker that was idle has gone.
                }
            }
        }
        return counts;
    }

    static void measureImage(Workshop workshop, BenchmarkReport report) throws Exception {
        Path image = workshop.file("jre");
        workshop.run(
                Path.of(System.getProperty("java.home"), "bin/jlink"),
                "--add-modules=" + MODULES,
                "--strip-debug",
                "--no-man-pages",
                "--no-header-files",
                "--output=" + image);
        try (Stream<Path> files = Files.walk(image)) {
            long bytes = files.filter(Files::isRegularFile)
                    .mapToLong(file -> file.toFile().length())
                    .sum();
            report.note("The image", BenchmarkReport.number(bytes / 1048576.0) + " MiB");
        }
        for (String options : new String[] {"", "-Xint -Xms6m -Xmn1m"}) {
            Process platform = workshop.start(
                    "env",
                    "JAVA_HOME=" + image,
                    "BACKPLANE_OPTS=" + options,
                    workshop.installation().resolve("bin/backplane"),
                    "run",
                    "--simulate",
                    "--wiring",
                    Backplane.example("emulated-board.yaml"));
            workshop.run(workshop.installation().resolve("bin/backplane"), "status", "--wait", "60s");
            Thread.sleep(SETTLING.toMillis() / 4);
            report.note(
                    ("Resident memory " + options).strip(),
                    BenchmarkReport.number(Workshop.residentMebibytes(platform.pid())) + " MiB");
            platform.toHandle().destroy();
            platform.waitFor();
        }
    }
}
