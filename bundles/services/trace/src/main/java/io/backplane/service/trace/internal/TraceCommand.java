package io.backplane.service.trace.internal;

import io.backplane.platform.Platform;
import io.backplane.platform.PortStatus;
import io.backplane.platform.Terminal;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.trace.Capture;
import io.backplane.trace.Tracer;
import io.backplane.trace.Transfer;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** One run of {@code backplane trace}. */
@CommandLine.Command(
        name = "trace",
        description = "Shows each transfer: time (UTC), duration, port, device, result and bytes.",
        sortOptions = false)
final class TraceCommand implements Callable<Integer> {
    private static final Setting<Duration> FOR =
            Setting.duration("--for", Duration.ofMillis(1), Duration.ofDays(365), "How long to trace");
    private static final Setting<Boolean> RECORDER = Setting.flag("--recorder", "Whether the flight recorder runs");

    private final Analyser analyser;
    private final Platform platform;
    private final Terminal terminal;
    private final boolean running;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "DEVICE", description = "A device, a bus or an output. Default: all.")
    @Nullable
    String subject;

    @Option(
            names = "--address",
            paramLabel = "ADDRESS",
            description = "Only this I2C address, such as 0x48, or Modbus slave.")
    @Nullable
    String address;

    @Option(
            names = "--register",
            paramLabel = "REGISTER",
            description =
                    "Only transfers that start with this byte (0x01) or these two (0x0100), or cover this Modbus address.")
    @Nullable
    String register;

    @Option(names = "--errors", description = "Only transfers that failed.")
    boolean errors;

    @Option(names = "--watch", description = "A watchpoint: only writes, each with its bundle and call stack.")
    boolean watch;

    @Option(names = "--once", description = "End after the first transfer; fail if --for passes without one.")
    boolean once;

    @Option(names = "--count", paramLabel = "N", description = "End after N transfers.")
    long count = Long.MAX_VALUE;

    @Option(names = "--for", paramLabel = "TIME", description = "End after this long, such as 10s.")
    @Nullable
    String time;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Export to FILE.vcd, FILE.pcap or FILE.pcapng.")
    @Nullable
    String file;

    @Option(names = "--json", description = "Print one JSON object on each line.")
    boolean json;

    @Option(names = "--recorded", description = "Show the last transfers before a device failed.")
    boolean recorded;

    @Option(
            names = "--recorder",
            paramLabel = "on|off",
            description = "Switch the flight recorder, until the next start.")
    @Nullable
    String recorder;

    TraceCommand(Analyser analyser, Platform platform, Terminal terminal, boolean running) {
        this.analyser = analyser;
        this.platform = platform;
        this.terminal = terminal;
        this.running = running;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        Tracer.Condition condition = new Tracer.Condition(
                Optional.ofNullable(subject),
                Optional.ofNullable(address),
                Optional.ofNullable(register),
                errors,
                watch);
        try {
            Duration limit = FOR.parse(List.of(time == null ? "365 d" : time));
            check();
            if (recorder != null) {
                boolean on = RECORDER.parse(List.of(recorder));
                analyser.switchRecorder(on);
                terminal.out().println("The flight recorder is " + (on ? "on." : "off."));
                return 0;
            }
            Trigger trigger = Trigger.of(condition, platform);
            return recorded ? replay(trigger) : follow(trigger, limit);
        } catch (SettingException e) {
            throw usage(e.getMessage());
        }
    }

    private void check() {
        if (count < 1) {
            throw usage("--count must be at least 1");
        }
        if (file != null && !file.matches("(?is).*\\.(vcd|pcap|pcapng)")) {
            throw usage("cannot tell the format of " + file + "; end the name with .vcd, .pcap or .pcapng");
        }
        if (recorded && (address != null || register != null || errors || watch || once || time != null)) {
            throw usage("--recorded shows all that was kept; it takes only a device, --output and --json");
        }
        if (!running) {
            throw new IllegalStateException("the platform is not running; start it with 'backplane run'");
        }
    }

    private int follow(Trigger trigger, Duration limit) throws IOException, InterruptedException {
        long seen = 0;
        long lost = 0;
        try (Capture capture = analyser.capture(trigger);
                Export export = open(port -> isInScope(port, trigger.scope))) {
            terminal.err().println("Tracing " + (subject == null ? "all buses and outputs" : subject) + ".");
            long end = System.nanoTime() + limit.toNanos();
            while (seen < (once ? 1 : count) && end - System.nanoTime() > 0) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                Optional<Transfer> next = capture.next(Duration.ofNanos(end - System.nanoTime()));
                if (next.isPresent()) {
                    export.write(next.get(), capture.lost());
                    seen++;
                    lost += capture.lost();
                }
            }
        }
        if (file != null) {
            terminal.err().println("Wrote " + seen + " transfers to " + file + "; lost " + lost + ".");
        }
        if (once && seen == 0) {
            terminal.err().println("No transfer met the condition within " + time + ".");
            return 1;
        }
        return 0;
    }

    private int replay(Trigger trigger) throws IOException {
        List<Tracer.Recording> recordings = analyser.recordings().stream()
                .filter(recording -> trigger.scope.covers("", recording.device())
                        || recording.transfers().stream().anyMatch(one -> trigger.scope.covers(one.port(), "")))
                .toList();
        if (json && file == null) {
            terminal.printJson(recordings.stream().map(Tracer.Recording::fields).toList());
            return 0;
        }
        if (recordings.isEmpty()) {
            terminal.err().println("No failure has been recorded" + (subject == null ? "." : " for " + subject + "."));
            return file == null ? 0 : 1;
        }
        Set<String> ports = new HashSet<>();
        recordings.forEach(recording -> recording.transfers().forEach(transfer -> ports.add(transfer.port())));
        try (Export export = open(port -> ports.contains(port.info().name()))) {
            for (Tracer.Recording recording : recordings) {
                terminal.out()
                        .println(Listing.printable(
                                recording.device() + " failed at " + recording.time() + ": " + recording.cause()));
                for (Transfer transfer : recording.transfers()) {
                    export.write(transfer, 0);
                }
            }
        }
        return 0;
    }

    private static boolean isInScope(PortStatus port, Trigger.Scope scope) {
        return scope.covers(port.info().name(), "")
                || scope.caller().filter(port.users()::contains).isPresent();
    }

    private Export open(Predicate<PortStatus> wanted) throws IOException {
        if (file == null) {
            return new Listing(terminal, json);
        }
        OutputStream out = new BufferedOutputStream(terminal.write(Path.of(file)));
        if (!file.toLowerCase(Locale.ROOT).endsWith(".vcd")) {
            return new PcapExport(out);
        }
        return new VcdExport(
                out,
                platform.ports().stream()
                        .filter(wanted)
                        .map(PortStatus::info)
                        .filter(Trigger::isTraced)
                        .toList());
    }

    private ParameterException usage(String message) {
        return new ParameterException(Objects.requireNonNull(spec).commandLine(), message);
    }
}
