package io.backplane.itests.board;

import java.io.Closeable;
import java.io.IOException;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;

/** Offers a Unix socket of the guest on the host. */
final class Relay implements Closeable {
    private final ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);

    Relay(Path near, Machine board, String far) throws IOException {
        server.bind(UnixDomainSocketAddress.of(near));
        inBackground(server, () -> {
            while (server.isOpen()) {
                SocketChannel client = server.accept();
                Socket guest = board.connect("exec nc.openbsd -N -U " + far);
                inBackground(guest, () -> copy(client, Channels.newChannel(guest.getOutputStream())));
                inBackground(client, () -> copy(Channels.newChannel(guest.getInputStream()), client));
            }
        });
    }

    /** Sends back all that arrives on a channel, until it is closed. */
    static void echo(SocketChannel channel) {
        inBackground(channel, () -> copy(channel, channel));
    }

    private static void copy(ReadableByteChannel from, WritableByteChannel to) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(8192);
        while (from.read(buffer.clear()) >= 0) {
            to.write(buffer.flip());
        }
    }

    private interface Pump {
        void run() throws IOException;
    }

    private static void inBackground(Closeable afterwards, Pump pump) {
        Thread thread = new Thread(() -> {
            try (afterwards) {
                pump.run();
            } catch (IOException e) {
                // One end has gone. Closing the other passes that on.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
