package io.backplane.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.port.HardwareException;

/** Unix datagram sockets, which Java lacks. */
public final class Datagram {
    private Datagram() {}

    /**
     * Sends one datagram without waiting.
     *
     * @param socket a path, or {@code @} and a name in the abstract namespace
     * @throws HardwareException if it was not sent
     */
    public static void send(String socket, byte[] message) {
        Libc libc = Jna.libc();
        byte[] name = (socket.startsWith("@") ? '\0' + socket.substring(1) : socket).getBytes(UTF_8);
        Buffer data = new Buffer(message.length);
        data.put(0, message, 0, message.length);
        int fd = Errno.check(libc.connect(name), "cannot reach", socket);
        try {
            Errno.check(libc.write(fd, data, message.length), "cannot send to", socket);
        } finally {
            libc.close(fd);
        }
    }
}
