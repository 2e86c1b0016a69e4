package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves masters over TCP, with a thread for each connection. */
final class TcpServer implements Endpoint {
    static final Setting<String> LISTEN = Setting.text(
                    "listen", "The IP address and the port to serve TCP on, such as 192.0.2.7:502")
            .optional();
    static final Setting<List<String>> ALLOW = Setting.text(
                    "allow", "The IP addresses and networks that may connect; if omitted, any")
            .list()
            .optional();
    static final Setting<Integer> MAX_CONNECTIONS = Setting.integer(
                    "max-connections", 1, 64, "How many masters may be connected at once")
            .orElse("8");
    static final Setting<Duration> IDLE = Setting.duration(
                    "idle",
                    Duration.ofMillis(100),
                    Duration.ofDays(1),
                    "How long a connection may go without a request")
            .orElse("1 min");

    private static final Logger LOG = LoggerFactory.getLogger(TcpServer.class);

    private final String name;
    private final Function<String, Responder.Store> stores;
    private final Optional<Integer> address;
    private final Optional<List<Network>> allowed;
    private final int maxConnections;
    private final long idle;
    private final ServerSocketChannel listener;
    private final Set<Master> masters = ConcurrentHashMap.newKeySet();
    private final Thread acceptor;
    private volatile String fault = "";

    /** Starts to listen. {@code stores} gives the store for a peer's address. */
    TcpServer(String name, Settings settings, Optional<Integer> address, Function<String, Responder.Store> stores) {
        this.name = name;
        this.stores = stores;
        this.address = address;
        allowed = allowed(settings);
        maxConnections = settings.get(MAX_CONNECTIONS);
        idle = settings.get(IDLE).toNanos();
        listener = listen(settings.get(LISTEN));
        acceptor = Endpoint.spawn(name + "-listener", this::accept);
    }

    static Optional<List<Network>> allowed(Settings settings) {
        return settings.find(ALLOW)
                .map(texts ->
                        texts.stream().map(text -> Network.parse(ALLOW, text)).toList());
    }

    private static ServerSocketChannel listen(String text) {
        InetSocketAddress where = Network.socket(LISTEN, text);
        ServerSocketChannel channel = null;
        try {
            // With no family given, 0.0.0.0 would stand for every IPv6 address too.
            channel = ServerSocketChannel.open(
                    where.getAddress() instanceof Inet4Address
                            ? StandardProtocolFamily.INET
                            : StandardProtocolFamily.INET6);
            return channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(where);
        } catch (IOException | UnsupportedOperationException e) {
            discard(channel);
            throw new HardwareException(
                    Kind.IO,
                    "cannot listen on " + text + ": " + e.getMessage()
                            + (where.getPort() < 1024
                                    ? "; unless run as root, this port needs sysctl net.ipv4.ip_unprivileged_port_start="
                                            + where.getPort()
                                    : ""));
        }
    }

    private void accept() {
        try {
            while (true) {
                SocketChannel channel = listener.accept();
                InetAddress peer = channel.socket().getInetAddress();
                if (allowed.isPresent() && allowed.get().stream().noneMatch(network -> network.contains(peer))) {
                    LOG.warn("{} has turned away {}, which is not in allow", name, peer.getHostAddress());
                    discard(channel);
                } else if (masters.size() >= maxConnections) {
                    LOG.warn(
                            "{} has turned away {}, since it has max-connections already", name, peer.getHostAddress());
                    discard(channel);
                } else {
                    Master master = new Master(channel, peer.getHostAddress());
                    masters.add(master);
                    Endpoint.spawn(name + "-master", master);
                }
            }
        } catch (IOException e) {
            fault = ": " + e.getMessage();
        }
    }

    /** Closing ends a wait to send as well, so a master that never reads does not keep its place either. */
    @Override
    public void supervise() {
        if (!acceptor.isAlive()) {
            throw new HardwareException(Kind.IO, "it no longer accepts connections" + fault);
        }
        long now = System.nanoTime();
        for (Master master : masters) {
            if (now - master.lastRequest > idle) {
                master.end();
            }
        }
    }

    @Override
    public void close() {
        discard(listener);
        Endpoint.join(acceptor);
        masters.forEach(Master::end);
    }

    private static void discard(@Nullable Closeable channel) {
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException e) {
            LOG.debug("A socket could not be closed: {}", e.getMessage());
        }
    }

    private final class Master implements Runnable {
        private final SocketChannel channel;
        private final String peer;
        private volatile long lastRequest = System.nanoTime();

        Master(SocketChannel channel, String peer) {
            this.channel = channel;
            this.peer = peer;
        }

        @Override
        public void run() {
            try {
                channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
                serve(
                        new TcpFrames(channel.socket().getInputStream()),
                        channel.socket().getOutputStream());
            } catch (IOException e) {
                LOG.debug("{}: the connection from {} has ended: {}", name, peer, e.getMessage());
            } finally {
                end();
            }
        }

        private void serve(TcpFrames in, OutputStream out) throws IOException {
            Responder responder = new Responder(stores.apply(peer));
            byte[] request = new byte[ModbusBus.MAX_PDU];
            byte[] reply = new byte[ModbusBus.MAX_PDU];
            byte[] frame = new byte[TcpFrames.MAX];
            while (channel.isOpen()) {
                if (in.next()) {
                    lastRequest = System.nanoTime();
                    int length = in.pdu(request);
                    int unit = in.unit();
                    boolean ours = address.isEmpty() || unit == address.get() || unit == 0 || unit == 0xFF;
                    int count = ours
                            ? responder.respond(request, length, reply)
                            : Responder.refuse(request, Pdu.NO_PATH, reply);
                    out.write(frame, 0, TcpFrames.wrap(in.transaction(), unit, reply, count, frame));
                }
            }
        }

        void end() {
            masters.remove(this);
            discard(channel);
        }
    }
}
