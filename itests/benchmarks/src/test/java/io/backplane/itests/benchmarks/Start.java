package io.backplane.itests.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.itests.benchmarks.probe.FirstAction;
import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.platform.Tap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.Callable;

/** Starts Backplane and Karaf in turn, each timed from its command to a line that it prints. */
final class Start {
    private static final int ROUNDS = 7;
    private static final Duration SETTLING = Duration.ofSeconds(3);

    private final Samples millis = new Samples();
    private final Samples resident = new Samples();

    static void measure(Workshop workshop, BenchmarkReport report) throws Exception {
        workshop.ship(BundleCopy.empty("io.backplane.probe").component(FirstAction.class, Tap.class, "first-action"));
        Path wiring = Backplane.example("emulated-board.yaml");
        Callable<Process> backplane = () -> workshop.backplane("run", "--simulate", "--wiring", wiring);
        Path script = unpackKaraf(workshop);
        Callable<Process> karaf = () -> workshop.start("env", "KARAF_EXEC=exec", script, "server");

        Start first = new Start();
        Path archived = workshop.file("home/cache/classes.jsa.sum");
        first.sample(
                backplane,
                FirstAction.LINE,
                () -> workshop.unit()
                        .await("the class archive", () -> archived.toFile().length() > 0));
        installBootFeatures(workshop, karaf.call());
        Start ours = new Start();
        Start theirs = new Start();
        for (int round = 0; round < ROUNDS; round++) {
            ours.sample(backplane, FirstAction.LINE, () -> {});
            theirs.sample(karaf, "Karaf started", () -> {});
        }

        report.note(
                "First start",
                BenchmarkReport.number(first.millis.median()) + " ms, "
                        + BenchmarkReport.number(first.resident.median()) + " MiB");
        report.atMost("Start to first control action", ours.millis, 2000, "ms");
        report.note("Karaf minimal, ready", theirs.millis.show("ms") + ", " + theirs.resident.show("MiB"));
        report.atMost(
                "Start against Karaf",
                ours.millis.over(theirs.millis),
                Runtime.version().feature() >= 25 ? 0.25 : 0.3,
                "×");
        report.atMost("Resident memory", ours.resident, 60, "MiB");
    }

    /** Karaf is stock, except that it says when its bundles have started, and stays off the network. */
    private static Path unpackKaraf(Workshop workshop) throws IOException {
        Path karaf = Files.createDirectory(workshop.file("karaf"));
        workshop.run("tar", "-xzf", Workshop.peer("apache-karaf-minimal.tar.gz"), "--strip-components=1", "-C", karaf);
        append(karaf.resolve("etc/custom.properties"), "karaf.delay.console=true");
        append(karaf.resolve("etc/org.ops4j.pax.url.mvn.cfg"), "org.ops4j.pax.url.mvn.offline=true");
        append(karaf.resolve("etc/org.apache.karaf.shell.cfg"), "sshHost=127.0.0.1");
        return karaf.resolve("bin/karaf");
    }

    /** At its first start Karaf says that it has started while it is still installing most of itself. */
    private static void installBootFeatures(Workshop workshop, Process karaf) throws InterruptedException {
        Path log = workshop.file("karaf/data/log/karaf.log");
        workshop.unit()
                .await(
                        "Karaf's boot features",
                        () -> Files.exists(log) && Files.readString(log).contains("| Done."));
        Thread.sleep(SETTLING.toMillis());
        karaf.toHandle().destroy();
        karaf.waitFor();
    }

    private static void append(Path file, String line) throws IOException {
        Files.writeString(file, "\n" + line + "\n", StandardOpenOption.APPEND);
    }

    private void sample(Callable<Process> command, String readyLine, Runnable beforeStop) throws Exception {
        long start = System.nanoTime();
        Process process = command.call();
        Contender.awaitLine(process.inputReader(UTF_8), readyLine);
        millis.add((System.nanoTime() - start) / 1e6);
        Thread.sleep(SETTLING.toMillis());
        resident.add(Workshop.residentMebibytes(process.pid()));
        beforeStop.run();
        process.toHandle().destroy();
        process.waitFor();
    }
}
