package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A connection to one server or gateway, which is made when it is needed. */
final class TcpClient implements ModbusBus {
    /** A peer that has lost power closes nothing, so only a new connection finds it again. */
    private static final int TIMEOUTS_BEFORE_RECONNECTING = 2;

    private record Connection(Socket socket, OutputStream out, TcpFrames in) {}

    private final String host;
    private final int port;
    private final byte[] frame = new byte[TcpFrames.MAX];
    private @Nullable Connection connection;
    private int patience;
    private int transaction;
    private int timeouts;

    TcpClient(String host, int port) {
        this.host = host;
        this.port = port;
    }

    @Override
    public int exchange(int address, byte[] request, int length, byte[] reply, Duration timeout) {
        if (address < 0 || address > 0xFF) {
            throw new HardwareException(Kind.INVALID, "a slave has an address from 0 to 255, not " + address);
        }
        Pdu.check(request, length);
        int millis = (int) Math.max(1, Math.min(Integer.MAX_VALUE, timeout.toMillis()));
        while (true) {
            Connection reused = connection;
            try {
                return ask(reused != null ? reused : connect(millis), address, request, length, reply, millis);
            } catch (SocketTimeoutException e) {
                if (++timeouts >= TIMEOUTS_BEFORE_RECONNECTING) {
                    abort();
                }
                throw new HardwareException(Kind.TIMEOUT, "slave " + address + " at " + this + " did not answer");
            } catch (ProtocolException e) {
                abort();
                throw new HardwareException(Kind.BAD_DATA, this + ": " + e.getMessage());
            } catch (IOException e) {
                abort();
                // Servers close connections that are idle, which shows only now.
                if (reused == null) {
                    throw new HardwareException(Kind.IO, this + ": " + e.getMessage());
                }
            }
        }
    }

    private int ask(Connection open, int address, byte[] request, int length, byte[] reply, int millis)
            throws IOException {
        if (patience != millis) {
            open.socket().setSoTimeout(millis);
            patience = millis;
        }
        transaction = (transaction + 1) & 0xFFFF;
        open.out().write(frame, 0, TcpFrames.wrap(transaction, address, request, length, frame));
        long deadline = System.nanoTime() + millis * 1_000_000L;
        while (!open.in().next() || open.in().transaction() != transaction) {
            if (System.nanoTime() - deadline > 0) {
                throw new SocketTimeoutException();
            }
        }
        timeouts = 0;
        int count = open.in().pdu(reply);
        if (open.in().unit() != address || !Pdu.answers(request, reply, 0, count)) {
            throw new ProtocolException("the reply of slave " + address + " does not fit the request");
        }
        return count;
    }

    private Connection connect(int millis) throws IOException {
        Socket socket = new Socket();
        try {
            socket.setTcpNoDelay(true);
            socket.connect(new InetSocketAddress(host, port), millis);
            Connection made = new Connection(socket, socket.getOutputStream(), new TcpFrames(socket.getInputStream()));
            connection = made;
            patience = 0;
            timeouts = 0;
            return made;
        } catch (IOException e) {
            socket.close();
            throw new IOException(
                    e instanceof UnknownHostException ? "the name is not known" : "cannot connect: " + e.getMessage(),
                    e);
        }
    }

    /** Discards what has not been sent, since a write that arrived later would undo a newer one. */
    private void abort() {
        end(true);
    }

    void close() {
        end(timeouts > 0);
    }

    private void end(boolean discard) {
        Connection last = connection;
        connection = null;
        if (last != null) {
            try (Socket socket = last.socket()) {
                socket.setSoLinger(discard, 0);
            } catch (IOException e) {
                LoggerFactory.getLogger(TcpClient.class).debug("{} was closed already: {}", this, e.getMessage());
            }
        }
    }

    @Override
    public String toString() {
        return host + " port " + port;
    }
}
