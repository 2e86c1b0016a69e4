package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Serves the master of a serial line, as one slave among others. */
final class RtuServer implements Endpoint {
    private final SerialLine line;
    private final int address;
    private final Responder responder;
    private final Timebase time;
    private final Inbox inbox = new Inbox();
    private final RequestScanner scanner;
    private final byte[] reply = new byte[ModbusBus.MAX_PDU];
    private final byte[] frame = new byte[RtuFrame.MAX];
    private @Nullable Thread thread;
    private volatile boolean closed;
    private volatile String fault = "";

    /** Until a reply has shown otherwise. The echo of the reply to a write would be taken for the same write, for ever. */
    private boolean echoes = true;

    RtuServer(SerialLine line, int address, Responder.Store store, Timebase time) {
        this.line = line;
        this.address = address;
        this.responder = new Responder(store);
        this.time = time;
        this.scanner = new RequestScanner(inbox, address);
    }

    RtuServer start(String name) {
        thread = Endpoint.spawn(name + "-slave", () -> {
            try {
                while (!closed) {
                    listen();
                }
            } catch (HardwareException e) {
                fault = ": " + e.getMessage();
            }
        });
        return this;
    }

    /** Waits briefly for a request, and serves it. */
    void listen() {
        scanner.scan(false);
        int length = scanner.take();
        if (length == 0) {
            scanner.scan(inbox.fill(line.port(), line.pause()) == 0);
            length = scanner.take();
        }
        if (length == 0) {
            return;
        }
        // A request that has waited, such as through a restart, may be followed by later ones.
        time.sleep(line.gap());
        if (inbox.fill(line.port(), Duration.ZERO) > RtuFrame.OVERHEAD) {
            return;
        }
        int count = responder.respond(scanner.request(), length, reply);
        // If more has come meanwhile, the master has moved on, and a reply would collide with another slave's.
        if (!scanner.isBroadcast() && inbox.fill(line.port(), Duration.ZERO) <= RtuFrame.OVERHEAD) {
            int size = RtuFrame.wrap(address, reply, count, frame);
            inbox.clear();
            line.send(frame, size);
            if (echoes || !Pdu.writesOne(reply[0])) {
                echoes = dropEcho(size);
            }
        }
    }

    private boolean dropEcho(int size) {
        long end = time.nanoTime() + line.nanos(size);
        while (inbox.end < size && inbox.agrees(0, frame, size)) {
            if (inbox.fill(line.port(), line.pause()) == 0 && time.nanoTime() - end > 0) {
                return false;
            }
        }
        boolean echoed = inbox.agrees(0, frame, size);
        inbox.start = echoed ? size : 0;
        return echoed;
    }

    @Override
    public void supervise() {
        if (thread != null && !thread.isAlive()) {
            throw new HardwareException(Kind.IO, "it no longer listens" + fault);
        }
    }

    @Override
    public void close() {
        closed = true;
        if (thread != null) {
            Endpoint.join(thread);
        }
    }
}
