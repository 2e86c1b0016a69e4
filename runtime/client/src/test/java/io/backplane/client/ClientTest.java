package io.backplane.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.client.wire.Frame;
import io.backplane.client.wire.Link;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClientTest {
    @TempDir
    Path folder;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();

    /** Prints the arguments that it got, and exits with 7. */
    private static void echo(ReadableByteChannel in, WritableByteChannel out) {
        try {
            Link link = new Link(in, out);
            String start = link.receive().text();
            link.send(Frame.of(
                    Frame.Type.OUT, 0, start.substring(start.indexOf('\0') + 1).replace('\0', '|')));
            link.send(Frame.of(Frame.Type.EXIT, 7, ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private OptionalInt send(Path home, String... args) {
        return new Client(folder, InputStream.nullInputStream(), out, err).send(home, List.of(args));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 250})
    void reachesThePlatformHoweverLongTheHomePathIs(int length) throws IOException {
        Path home = Files.createDirectory(folder.resolve("h".repeat(length)));
        try (CommandSocket unused = CommandSocket.open(home, () -> Optional.of(ClientTest::echo))) {
            assertThat(send(home, "write", "", "30 °C")).hasValue(7);
            assertThat(out.toString(UTF_8)).isEqualTo("write||30 °C|");
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(home.resolve("backplane.sock"))))
                    .isEqualTo("rw-rw----");
        }
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void takesASocketLeftByACrashForNoPlatformAndReplacesIt() throws IOException {
        try (ServerSocketChannel crashed = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            crashed.bind(UnixDomainSocketAddress.of(folder.resolve("backplane.sock")));
        }
        assertThat(send(folder, "safe")).isEmpty();
        assertThat(send(folder, "read", "--help")).isEmpty();
        assertThat(err.size()).isZero();
        assertThat(send(folder, "read", "fan")).hasValue(1);
        assertThat(err.toString(UTF_8)).contains("not running", "backplane run");
        try (CommandSocket unused = CommandSocket.open(folder, () -> Optional.of(ClientTest::echo))) {
            assertThat(send(folder, "read", "fan")).hasValue(7);
        }
    }

    @Test
    void statusWaitsForThePlatformAndHandsOnWhatIsLeftOfTheTime() throws Exception {
        FutureTask<OptionalInt> status = new FutureTask<>(() -> send(folder, "status", "--wait", "1 min", "--json"));
        Thread user = new Thread(status);
        user.start();
        await().until(() -> user.getState() == Thread.State.TIMED_WAITING);
        try (CommandSocket unused = CommandSocket.open(folder, () -> Optional.of(ClientTest::echo))) {
            assertThat(status.get()).hasValue(7);
        }
        assertThat(out.toString(UTF_8)).matches("status\\|--json\\|--wait=[1-5]\\d{4}ms\\|");
    }

    @Test
    void aCommandWaitsWhileTheConsoleIsBeingSwapped() throws IOException {
        AtomicInteger lookUps = new AtomicInteger();
        try (CommandSocket unused = CommandSocket.open(
                folder, () -> lookUps.incrementAndGet() < 3 ? Optional.empty() : Optional.of(ClientTest::echo))) {
            assertThat(send(folder, "ports")).hasValue(7);
        }
    }

    @Test
    void saysWhenThePlatformStopsUnderACommand() throws IOException {
        try (CommandSocket unused = CommandSocket.open(folder, () -> Optional.of((in, reply) -> {}))) {
            assertThat(send(folder, "watch", "fan")).hasValue(1);
        }
        assertThat(err.toString(UTF_8)).startsWith("The platform stopped");
    }

    @Test
    void refusesOneCommandTooMany() throws IOException {
        Semaphore hold = new Semaphore(0);
        try (CommandSocket unused =
                CommandSocket.open(folder, () -> Optional.of((in, reply) -> hold.acquireUninterruptibly()))) {
            for (int i = 0; i < CommandSocket.MAX_COMMANDS; i++) {
                SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve("backplane.sock")))
                        .close();
            }
            await().until(() -> hold.getQueueLength() == CommandSocket.MAX_COMMANDS);
            assertThat(send(folder, "ports")).hasValue(1);
            assertThat(err.toString(UTF_8)).contains("already serving 32 commands");
        } finally {
            hold.release(CommandSocket.MAX_COMMANDS);
        }
    }

    @Test
    void aPrivateKeyIsCreatedForItsOwnerAlone() throws IOException {
        try (UserFiles files = new UserFiles(folder)) {
            assertThat(files.answer(Frame.of(Frame.Type.CREATE, 1, "keys/site.key"))
                            .type())
                    .isEqualTo(Frame.Type.DONE);
        }
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("keys/site.key"))))
                .isEqualTo("rw-------");
    }

    @ParameterizedTest
    @CsvSource({"30s, 30000", "1.5 S, 1500", "500ms, 500", "2min, 120000", "1h, 3600000", "30,", "'1,5s',", "-1s,"})
    void readsTimeSpans(String text, Long millis) {
        assertThat(TimeSpan.parse(text).map(Duration::toMillis)).isEqualTo(Optional.ofNullable(millis));
    }
}
