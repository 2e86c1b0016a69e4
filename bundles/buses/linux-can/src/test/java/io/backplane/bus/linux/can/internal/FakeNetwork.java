package io.backplane.bus.linux.can.internal;

import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Sockets;
import io.backplane.linux.replica.Replica;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Plays {@code can0} with one socket, which is an event counter so that it can be waited for. */
final class FakeNetwork extends Replica implements Sockets {
    static final String FOLDER = "/sys/class/net/can0/";

    /** Each option's latest value, and each frame that was sent, in hex. */
    final Map<Integer, String> options = new HashMap<>();

    final List<String> sent = new ArrayList<>();
    int sockets;
    int writeError;
    int carrierError;

    private final Queue<Object> waiting = new ConcurrentLinkedQueue<>();
    private volatile int socket = -1;

    FakeNetwork(Path root) {
        super(root);
        Map.of("type", "280", "ifindex", "4", "carrier", "1", "flags", "0x40081", "mtu", "16")
                .forEach((name, value) -> file(FOLDER + name, value));
        file("/sys/class/net/eth0/type", "1");
    }

    /** Queues a {@code can_frame} in hex, or minus an error number. */
    void arrive(Object frame) {
        waiting.add(frame);
        Buffer one = new Buffer(Long.BYTES);
        one.putLong(0, 1);
        super.write(socket, one, Long.BYTES);
    }

    @Override
    public int socket(int domain, int type, int protocol) {
        sockets++;
        socket = eventfd();
        return socket;
    }

    @Override
    public int setOption(int fd, int level, int name, byte[] value) {
        options.put(name, HexFormat.of().formatHex(value));
        return 0;
    }

    @Override
    public int bind(int fd, byte[] address) {
        return 0;
    }

    @Override
    public int read(int fd, Buffer data, int length) {
        super.read(fd, data, Long.BYTES);
        Object next = waiting.poll();
        if (next instanceof String hex) {
            byte[] bytes = HexFormat.of().parseHex(hex.replace(" ", ""));
            data.put(0, bytes, 0, bytes.length);
            return bytes.length;
        }
        return next instanceof Integer error ? error : -Errno.EAGAIN;
    }

    @Override
    public int write(int fd, Buffer data, int length) {
        if (fd != socket) {
            return super.write(fd, data, length);
        }
        byte[] bytes = new byte[length];
        data.get(0, bytes, 0, length);
        sent.add(HexFormat.of().formatHex(bytes));
        return writeError != 0 ? -writeError : length;
    }

    @Override
    public int reread(int fd, Buffer data, int length) {
        return carrierError != 0 ? -carrierError : super.reread(fd, data, length);
    }
}
