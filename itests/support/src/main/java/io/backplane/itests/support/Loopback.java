package io.backplane.itests.support;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** The interface on which tests run their servers. */
public final class Loopback {
    private Loopback() {}

    /** Returns a port that was free just now, for a server that must be told its number in advance. */
    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
