package io.backplane.service.console.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFilter;
import io.backplane.bus.CanFrame;
import io.backplane.port.Subscription;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Sends and shows CAN frames, in the syntax of can-utils.", synopsisSubcommandLabel = "COMMAND")
final class CanCommand extends Builtin {
    private static final int BACKLOG = 4096;
    private static final long STATE_NANOS = 250_000_000;

    private record Heard(CanFrame frame, long nanoTime) {}

    /** When a dump ends, and what it looks like. */
    static final class Dumping {
        @Option(
                names = {"-n", "--count"},
                paramLabel = "N",
                description = "Ends after this many frames.")
        @Nullable
        String count;

        @Option(names = "-T", paramLabel = "MS", description = "Ends after this many milliseconds without a frame.")
        @Nullable
        String silence;

        @Option(
                names = {"-L", "--log"},
                description = "Prints the log format, which canplayer reads.")
        boolean log;
    }

    CanCommand(CommandContext session) {
        super(session);
    }

    @Override
    public Integer call() {
        throw missingSubcommand();
    }

    @Command(name = "send", description = "Queues one frame, written as for cansend.")
    int send(
            @Parameters(index = "0", paramLabel = "BUS", description = "A CAN bus, or a device on it.") String name,
            @Parameters(index = "1", paramLabel = "FRAME", description = "Such as 123#DEADBEEF, 123#R or 123##1DEAD.")
                    String text) {
        CanFrame frame = parsed(() -> CanFrame.parse(text));
        platform.port(session.bus(name, CanBus.class), CanBus.class).send(frame);
        return 0;
    }

    @Command(
            name = "dump",
            description = {"Prints frames as candump does.", "Changes of the bus's state go to standard error."})
    int dump(
            @Parameters(
                            paramLabel = "BUS[,FILTER]...",
                            description = "A CAN bus, or a device on it, with filters such as 123:7FF or 123~7FF.")
                    String text,
            @Mixin Dumping dumping,
            @Mixin Format format)
            throws InterruptedException {
        List<String> words = List.of(text.split(",", -1));
        List<CanFilter> filters =
                parsed(() -> words.stream().skip(1).map(CanFilter::parse).toList());
        long left = limit("--count", dumping.count);
        long patience = TimeUnit.MILLISECONDS.toNanos(limit("-T", dumping.silence));
        String name = session.bus(words.get(0), CanBus.class);
        CanBus bus = platform.port(name, CanBus.class);
        BlockingQueue<Heard> queue = new ArrayBlockingQueue<>(BACKLOG);
        AtomicInteger lost = new AtomicInteger();
        try (Subscription unused = bus.listen((frame, time) -> {
            if (CanFilter.passes(filters, frame) && !queue.offer(new Heard(new CanFrame().set(frame), time))) {
                lost.incrementAndGet();
            }
        })) {
            CanBus.State state = CanBus.State.ACTIVE;
            long last = System.nanoTime();
            long asked = last - STATE_NANOS;
            for (long now = last; left > 0 && now - last < patience; now = System.nanoTime()) {
                if (now - asked >= STATE_NANOS) {
                    asked = now;
                    state = report(name, state, bus.state(), lost.getAndSet(0));
                }
                Heard heard = queue.poll(Math.min(STATE_NANOS, patience - (now - last)), TimeUnit.NANOSECONDS);
                if (heard != null) {
                    print(name, heard, dumping.log, format.json);
                    last = System.nanoTime();
                    left--;
                }
            }
            report(name, state, state, lost.get());
        }
        return 0;
    }

    private long limit(String option, @Nullable String text) {
        return text == null ? Long.MAX_VALUE : typed().integer(option, text, 1, Integer.MAX_VALUE);
    }

    private <T> T parsed(Supplier<T> parser) {
        try {
            return parser.get();
        } catch (IllegalArgumentException e) {
            throw typed().wrong(String.valueOf(e.getMessage()));
        }
    }

    private CanBus.State report(String name, CanBus.State before, CanBus.State state, int lost) {
        if (state != before) {
            session.err().println(name + " is " + state.word());
        }
        if (lost > 0) {
            session.err().println(Words.count(lost, "frame") + " lost");
        }
        return state;
    }

    private void print(String name, Heard heard, boolean log, boolean json) {
        CanFrame frame = heard.frame();
        Instant time = Instant.now().minusNanos(System.nanoTime() - heard.nanoTime());
        boolean remote = frame.has(CanFrame.REMOTE);
        if (json) {
            Map<String, Object> members = new LinkedHashMap<>();
            members.put("time", time.toString());
            members.put("bus", name);
            members.put("frame", frame.toString());
            members.put("id", frame.id());
            members.put("data", Words.unsigned(frame.data(), remote ? 0 : frame.length()));
            session.terminal().printJson(members);
        } else if (log) {
            session.out()
                    .printf(
                            Locale.ROOT,
                            "(%010d.%06d) %s %s%n",
                            time.getEpochSecond(),
                            time.get(ChronoField.MICRO_OF_SECOND),
                            name,
                            frame);
        } else {
            String data = remote
                    ? " remote request"
                    : HexFormat.of().withPrefix(" ").withUpperCase().formatHex(frame.data(), 0, frame.length());
            String length =
                    (frame.has(CanFrame.FD) ? (frame.length() < 10 ? "[0" : "[") : " [") + frame.length() + "] ";
            session.out().println("  " + name + "  " + frame.toString().replaceFirst("#.*", "  ") + length + data);
        }
    }
}
