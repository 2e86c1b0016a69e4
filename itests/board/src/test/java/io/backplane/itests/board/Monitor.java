package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** One of the emulator's line-based control sockets. */
final class Monitor implements Closeable {
    private final SocketChannel channel;
    private final BufferedReader replies;

    Monitor(Path socket) throws IOException {
        channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
        replies = new BufferedReader(Channels.newReader(channel, StandardCharsets.UTF_8));
    }

    /** Sends a line and returns the reply, which must start with {@code success}. */
    synchronized String ask(String request, String success) {
        try {
            channel.write(StandardCharsets.UTF_8.encode(request + "\n"));
            String reply;
            do {
                reply = replies.readLine();
            } while (reply != null && (reply.startsWith("{\"QMP\"") || reply.contains("\"event\"")));
            assertThat(reply).as(request).startsWith(success);
            return reply;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
