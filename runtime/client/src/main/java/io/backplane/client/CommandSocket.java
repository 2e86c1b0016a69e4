package io.backplane.client;

import io.backplane.client.wire.Frame;
import io.backplane.client.wire.Link;
import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * The platform's end of the socket. It lives outside the framework and hands each connection to whichever console is
 * in service, so a command that arrives while the console is being swapped only waits.
 */
public final class CommandSocket implements Closeable {
    static final String NAME = "backplane.sock";
    static final int MAX_COMMANDS = 32;
    private static final Duration CONSOLE_GAP = Duration.ofSeconds(10);
    private static final Duration LAST_WORDS = Duration.ofSeconds(2);
    private static final long RETRY_NANOS = 20_000_000;

    private final Path file;
    private final ServerSocketChannel server;
    private final Supplier<Optional<BiConsumer<ReadableByteChannel, WritableByteChannel>>> console;
    private final Set<SocketChannel> connections = ConcurrentHashMap.newKeySet();
    private final Semaphore room = new Semaphore(MAX_COMMANDS);

    private CommandSocket(
            Path file,
            ServerSocketChannel server,
            Supplier<Optional<BiConsumer<ReadableByteChannel, WritableByteChannel>>> console) {
        this.file = file;
        this.server = server;
        this.console = console;
    }

    /**
     * Starts to listen, in place of any socket that a crash left behind. The caller holds the home folder's lock.
     *
     * @param console looks up the console in service
     */
    public static CommandSocket open(
            Path home, Supplier<Optional<BiConsumer<ReadableByteChannel, WritableByteChannel>>> console)
            throws IOException {
        // A socket is born with the umask's permissions, so it is made out of sight and then moved into place.
        Path nursery = home.resolve(".socket");
        Files.deleteIfExists(nursery.resolve(NAME));
        Files.deleteIfExists(nursery);
        Files.createDirectory(
                nursery, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        try (SocketName name = SocketName.of(nursery, NAME)) {
            server.bind(name.address());
            Files.setPosixFilePermissions(nursery.resolve(NAME), PosixFilePermissions.fromString("rw-rw----"));
            Files.move(nursery.resolve(NAME), home.resolve(NAME), StandardCopyOption.ATOMIC_MOVE);
            Files.delete(nursery);
        } catch (IOException e) {
            server.close();
            throw new IOException("cannot listen on " + home.resolve(NAME) + ": " + UserFiles.reason(e), e);
        }
        CommandSocket socket = new CommandSocket(home.resolve(NAME), server, console);
        Client.background("backplane-commands", socket::accept);
        return socket;
    }

    private void accept() {
        while (server.isOpen()) {
            try {
                SocketChannel connection = server.accept();
                connections.add(connection);
                Client.background("backplane-command", () -> serve(connection));
            } catch (IOException closedOrOutOfDescriptors) {
                LockSupport.parkNanos(RETRY_NANOS);
            }
        }
        hangUp();
    }

    /** The process may go on with a new framework, while a command such as {@code watch} would stay with the old. */
    private void hangUp() {
        long end = System.nanoTime() + LAST_WORDS.toNanos();
        while (!connections.isEmpty() && System.nanoTime() - end < 0) {
            LockSupport.parkNanos(RETRY_NANOS);
        }
        for (SocketChannel connection : connections) {
            try {
                connection.close();
            } catch (IOException alreadyBroken) {
                // Its user has been told just the same.
            }
        }
    }

    private void serve(SocketChannel connection) {
        try (connection) {
            if (!room.tryAcquire()) {
                refuse(connection, "The platform is already serving " + MAX_COMMANDS + " commands; end one of them.");
                return;
            }
            try {
                Optional<BiConsumer<ReadableByteChannel, WritableByteChannel>> found = awaitConsole();
                if (found.isPresent()) {
                    found.get().accept(connection, connection);
                } else {
                    refuse(connection, "The platform runs, but its console bundle does not; restart the platform.");
                }
            } finally {
                room.release();
            }
        } catch (IOException userHasGone) {
            // Nobody is left to tell.
        } catch (RuntimeException | LinkageError e) {
            // A command that outlives its framework can load no more classes. Its user hears that the platform stopped.
            if (server.isOpen()) {
                throw e;
            }
        } finally {
            connections.remove(connection);
        }
    }

    private Optional<BiConsumer<ReadableByteChannel, WritableByteChannel>> awaitConsole() {
        long end = System.nanoTime() + CONSOLE_GAP.toNanos();
        Optional<BiConsumer<ReadableByteChannel, WritableByteChannel>> found = console.get();
        while (found.isEmpty() && server.isOpen() && System.nanoTime() - end < 0) {
            LockSupport.parkNanos(RETRY_NANOS);
            found = console.get();
        }
        return found;
    }

    private static void refuse(SocketChannel connection, String why) throws IOException {
        Link link = new Link(connection, connection);
        // Closing with unread data would reset the connection and lose the answer.
        link.receive();
        link.send(Frame.of(Frame.Type.ERR, 0, why + "\n"));
        link.send(Frame.of(Frame.Type.EXIT, 1, ""));
    }

    /** Stops listening. Commands that are under way get a moment to end, and are then cut off. */
    @Override
    public void close() throws IOException {
        server.close();
        Files.deleteIfExists(file);
    }
}
