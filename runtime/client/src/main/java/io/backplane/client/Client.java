package io.backplane.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.client.wire.Frame;
import io.backplane.client.wire.Link;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.nio.channels.Pipe;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;

/** Sends a command line to the console, and lends it the user's streams and files. It parses next to nothing. */
public final class Client {
    private static final Set<String> NEED_PLATFORM = Set.of(
            "status",
            "ports",
            "read",
            "write",
            "watch",
            "reload",
            "i2c",
            "spi",
            "can",
            "modbus",
            "sim",
            "trace",
            "shell",
            "install",
            "why",
            "release",
            "alarms",
            "ack",
            "calibrate",
            "tune");
    private static final Set<String> NEED_NO_UNIT = Set.of("help", "check", "drivers", "keygen", "pack", "new");
    private static final long RETRY_NANOS = 25_000_000;

    private final Path folder;
    private final InputStream in;
    private final OutputStream out;
    private final OutputStream err;

    /** Acts for a user with this working folder and these streams, which stay open. */
    public Client(Path folder, InputStream in, OutputStream out, OutputStream err) {
        this.folder = folder.toAbsolutePath();
        this.in = in;
        this.out = out;
        this.err = err;
    }

    /** Does {@link #send} for this process's user. */
    public static OptionalInt run(Path home, List<String> args) {
        return ofProcess().send(home, args);
    }

    /** Runs a command on a console in this process, and returns its exit status. */
    public static int runHere(BiConsumer<ReadableByteChannel, WritableByteChannel> console, List<String> args) {
        Client client = ofProcess();
        try {
            Pipe requests = Pipe.open();
            Pipe replies = Pipe.open();
            background("backplane-command", () -> {
                try (Pipe.SinkChannel sink = replies.sink()) {
                    console.accept(requests.source(), sink);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            try (Pipe.SinkChannel sink = requests.sink()) {
                return client.converse(new Link(replies.source(), sink), args);
            }
        } catch (IOException e) {
            return client.fail("The command broke off: " + e.getMessage());
        }
    }

    private static Client ofProcess() {
        return new Client(
                Path.of(""),
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err));
    }

    /**
     * Runs a command on the platform of a home folder.
     *
     * @return its exit status, or nothing if no platform answers and the command should run offline
     */
    public OptionalInt send(Path home, List<String> args) {
        boolean help = args.isEmpty() || args.contains("--help") || args.contains("-h");
        Wait wait = Wait.in(args);
        while (true) {
            // Asked before as well as after, since the socket may come or go during the attempt.
            boolean missing = Files.notExists(home.resolve(CommandSocket.NAME));
            SocketChannel socket;
            try {
                socket = connect(home);
            } catch (IOException e) {
                boolean absent =
                        missing || e instanceof ConnectException || Files.notExists(home.resolve(CommandSocket.NAME));
                if (help
                        || wait.isMalformed()
                        || NEED_NO_UNIT.contains(args.get(0))
                        || (absent && !NEED_PLATFORM.contains(args.get(0)))) {
                    return OptionalInt.empty();
                } else if (!absent) {
                    return OptionalInt.of(fail("Cannot open " + home.resolve(CommandSocket.NAME) + ": "
                            + UserFiles.reason(e) + ".\nRun this as the platform's user, or join its group."));
                } else if (wait.isOver()) {
                    return OptionalInt.of(fail("Backplane is not running in " + home + ".\n" + advice()));
                }
                LockSupport.parkNanos(RETRY_NANOS);
                continue;
            }
            try (socket) {
                return OptionalInt.of(converse(new Link(socket, socket), wait.remaining()));
            } catch (IOException e) {
                if (wait.isOver()) {
                    return OptionalInt.of(fail("The platform stopped before the command ended; see 'backplane logs'."));
                }
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
    }

    /** The Debian package's wrapper knows of the service, and says what to do instead. */
    private static String advice() {
        return Objects.requireNonNullElse(
                System.getenv("BACKPLANE_ADVICE"),
                "Start it with 'backplane run', or name its home folder with --home.");
    }

    private static SocketChannel connect(Path home) throws IOException {
        try {
            return connectIn(home);
        } catch (IOException e) {
            try {
                return connectIn(Scratch.find(home).orElseThrow(() -> e));
            } catch (IOException neither) {
                throw e;
            }
        }
    }

    private static SocketChannel connectIn(Path folder) throws IOException {
        try (SocketName name = SocketName.of(folder, CommandSocket.NAME)) {
            return SocketChannel.open(name.address());
        }
    }

    private int converse(Link link, List<String> args) throws IOException {
        Frame start = Frame.of(
                Frame.Type.START,
                Frame.VERSION,
                folder + "\0" + String.join("\0", args) + (args.isEmpty() ? "" : "\0"));
        if (start.payload().length > Frame.MAX_PAYLOAD) {
            fail("The command line is longer than 1 MiB.");
            return 2;
        }
        link.send(start);
        try (UserFiles files = new UserFiles(folder)) {
            while (true) {
                Frame frame = link.receive();
                switch (frame.type()) {
                    case EXIT -> {
                        return frame.stream();
                    }
                    case OUT -> {
                        if (!print(out, frame.payload())) {
                            return 1;
                        }
                    }
                    case ERR -> print(err, frame.payload());
                    default -> {
                        if (frame.stream() == Frame.STDIN) {
                            background("backplane-stdin", () -> forwardInput(link));
                        } else {
                            link.send(files.answer(frame));
                        }
                    }
                }
            }
        }
    }

    /** Runs on its own thread, since output must keep flowing while the user types nothing. */
    private void forwardInput(Link link) {
        byte[] bytes = new byte[Frame.CHUNK];
        int count;
        try {
            count = Math.max(0, in.read(bytes));
        } catch (IOException closed) {
            count = 0;
        }
        try {
            link.send(new Frame(Frame.Type.DONE, Frame.STDIN, Arrays.copyOf(bytes, count)));
        } catch (IOException ended) {
            // The command ended while the user was typing.
        }
    }

    /** Returns false if the reader has gone, as {@code head} does. */
    private static boolean print(OutputStream stream, byte[] bytes) {
        try {
            stream.write(bytes);
            stream.flush();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private int fail(String message) {
        print(err, (message + "\n").getBytes(UTF_8));
        return 1;
    }

    static void background(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
    }
}
