package io.backplane.service.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.client.Client;
import io.backplane.client.CommandSocket;
import io.backplane.client.wire.Frame;
import io.backplane.client.wire.Link;
import io.backplane.platform.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The console's end and the real client, over a real socket. */
class RemoteTerminalTest {
    @TempDir
    Path folder;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    private interface Body {
        void run(Terminal terminal) throws IOException, InterruptedException;
    }

    private CommandSocket serving(Body body) throws IOException {
        return CommandSocket.open(
                folder,
                () -> Optional.of((in, reply) -> {
                    try {
                        RemoteTerminal.serve(new Link(in, reply), (args, terminal) -> {
                            try {
                                body.run(terminal);
                                return 0;
                            } catch (IOException | InterruptedException e) {
                                terminal.out().print(e.getMessage());
                                return 1;
                            }
                        });
                    } catch (IOException userHasGone) {
                        // One test does that on purpose.
                    }
                }));
    }

    private OptionalInt send(byte[] input) {
        return new Client(folder, new ByteArrayInputStream(input), out, out).send(folder, List.of("any"));
    }

    @Test
    void movesLargeFilesAndInputBothWays() throws IOException {
        byte[] content = new byte[300_001];
        new Random(1).nextBytes(content);
        Files.write(folder.resolve("from"), content);
        try (CommandSocket unused = serving(terminal -> {
            try (InputStream from = terminal.read(Path.of("from"));
                    OutputStream copy = terminal.write(Path.of("new/copy"));
                    OutputStream typed = terminal.write(Path.of("typed"))) {
                from.transferTo(copy);
                terminal.in().transferTo(typed);
            }
            terminal.out().print("°".repeat(40_000));
        })) {
            assertThat(send(content)).hasValue(0);
        }
        assertThat(folder.resolve("new/copy")).hasBinaryContent(content);
        assertThat(folder.resolve("typed")).hasBinaryContent(content);
        assertThat(out.toString(UTF_8)).isEqualTo("°".repeat(40_000));
    }

    @ParameterizedTest
    @CsvSource({"absent, no such file", "., it is a folder"})
    void saysWhyAFileCannotBeRead(String name, String why) throws IOException {
        try (CommandSocket unused =
                serving(terminal -> terminal.read(Path.of(name)).close())) {
            assertThat(send(new byte[0])).hasValue(1);
        }
        assertThat(out.toString(UTF_8)).isEqualTo("Cannot read " + name + ": " + why);
    }

    @Test
    void interruptsTheCommandWhenTheUserGoesAway() throws IOException {
        AtomicBoolean ended = new AtomicBoolean();
        try (CommandSocket unused = serving(terminal -> {
            try {
                new CountDownLatch(1).await();
            } finally {
                ended.set(true);
            }
        })) {
            try (SocketChannel user =
                    SocketChannel.open(UnixDomainSocketAddress.of(folder.resolve("backplane.sock")))) {
                new Link(user, user).send(Frame.of(Frame.Type.START, Frame.VERSION, "/\0watch\0"));
            }
            await().untilTrue(ended);
        }
    }
}
