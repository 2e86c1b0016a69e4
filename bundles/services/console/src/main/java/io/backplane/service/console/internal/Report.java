package io.backplane.service.console.internal;

import io.backplane.logging.Entry;
import io.backplane.platform.Platform;
import io.backplane.trace.Tracer;
import io.backplane.update.Release;
import io.backplane.update.Updater;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.osgi.framework.Bundle;

/** The text of {@code doctor --report}. It reads no file but the wiring and the log, except to learn what to hide. */
final class Report {
    private static final int LOG_ENTRIES = 300;

    private final CommandContext session;
    private final StringWriter text = new StringWriter();
    private final PrintWriter out = new PrintWriter(text);
    private final Redaction secrets = new Redaction();

    Report(CommandContext session) {
        this.session = session;
    }

    String compose(Findings findings) throws InterruptedException {
        Platform platform = session.platform();
        Runtime jvm = Runtime.getRuntime();
        out.println("Backplane " + session.property("backplane.version").orElse("") + ", report of " + Instant.now());
        out.println(
                "Heap: " + ((jvm.totalMemory() - jvm.freeMemory()) >> 20) + " of " + (jvm.maxMemory() >> 20) + " MiB");
        heading("Findings");
        findings.print(out);
        if (!session.isOffline()) {
            heading("Status");
            StatusCommand.print(platform.status(), session.release(), true, out);
            heading("Ports");
            PortsCommand.print(platform.ports(), false, out);
        }
        heading("Wiring");
        printWiring();
        heading("Upgrades");
        session.ask(Updater.class, Updater::history).orElse(List.of()).forEach(out::println);
        heading("Transfers before failures");
        session.ask(Tracer.class, Tracer::recordings).orElse(List.of()).forEach(this::print);
        heading("Bundles");
        Table bundles = new Table();
        for (Bundle bundle : session.framework().getBundles()) {
            String state = switch (bundle.getState()) {
                case Bundle.ACTIVE -> "active";
                case Bundle.INSTALLED -> "unresolved";
                default -> "not active";
            };
            bundles.add(
                    String.valueOf(bundle.getSymbolicName()),
                    bundle.getVersion().toString(),
                    state);
        }
        bundles.print(out);
        heading("Log");
        printLog();
        secrets.learnTokens(session.home());
        return secrets.scrub(text.toString());
    }

    private void heading(String title) {
        out.println("\n== " + title + " ==");
    }

    private void print(Tracer.Recording recording) {
        out.println(recording.device() + ": " + recording.cause());
        recording.transfers().forEach(transfer -> out.println("  " + transfer));
    }

    private void printWiring() {
        if (session.release().filter(Release::carriesWiring).isPresent()) {
            out.println("# The release carries a wiring. This is the one that the platform started with.");
        }
        session.property(Platform.WIRING)
                .map(Path::of)
                .ifPresentOrElse(
                        file -> out.println(
                                "# " + file + "\n" + new PublicWiring(session.platform(), secrets).render(file)),
                        () -> out.println("There is no wiring file."));
    }

    private void printLog() throws InterruptedException {
        try {
            // The files also hold the runs before a crash.
            List<Entry> entries = LogsCommand.entries(session, true);
            entries.stream()
                    .skip(Math.max(0, entries.size() - LOG_ENTRIES))
                    .forEach(entry -> out.println(entry.full()));
        } catch (IOException e) {
            out.println(e.getMessage());
        } catch (NoClassDefFoundError noLauncher) {
            out.println("The platform is embedded, so its host has the log.");
        }
    }
}
