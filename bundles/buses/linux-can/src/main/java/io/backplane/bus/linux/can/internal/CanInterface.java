package io.backplane.bus.linux.can.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFilter;
import io.backplane.bus.CanFrame;
import io.backplane.linux.Attribute;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Keeper;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import io.backplane.linux.Sockets;
import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import java.util.List;

/** An interface in use. In a swap its socket stays open, and the kernel queues frames for the successor. */
final class CanInterface implements CanBus {
    /** The notes that go with a kept socket. */
    private static final int INDEX = 0;

    private static final int EMPTIED = 1;
    private static final int LEVEL = 2;
    private static final List<State> LEVELS = List.of(State.ACTIVE, State.WARNING, State.PASSIVE, State.BUS_OFF);

    private final Host host;
    private final Node node;
    private final String key;
    private final int index;
    private final int fd;
    private final Attribute carrier;
    private final Receiver receiver;
    private final Buffer raw = new Buffer(SocketCan.CANFD_MTU);

    /** Two devices of a wiring may be on one interface, so a kept socket is known by its device too. */
    CanInterface(Host host, Sockets sockets, String device, Node node, List<CanFilter> filters) {
        this.host = host;
        this.node = node;
        key = "can " + device + " " + node.name();
        index = Attribute.findCount(node.folder().resolve("ifindex")).orElseThrow(this::gone);
        carrier = new Attribute(host, node.folder().resolve("carrier"), Kernel.O_RDONLY);
        RawSocket socket = new RawSocket(host, sockets, node);
        Keeper.Kept kept = host.keeper().adopt(key).orElse(null);
        int open = -1;
        try {
            if (kept != null && kept.notes().get(INDEX) == index) {
                open = kept.fd();
                socket.filter(open, filters);
                List<Long> notes = kept.notes();
                receiver = new Receiver(
                        host.kernel(),
                        open,
                        node.name(),
                        LEVELS.get(notes.get(LEVEL).intValue()),
                        notes.get(EMPTIED));
            } else {
                if (kept != null) {
                    host.kernel().close(kept.fd());
                }
                open = socket.open(index, filters);
                receiver = new Receiver(host.kernel(), open, node.name(), State.ACTIVE, System.nanoTime());
            }
        } catch (HardwareException e) {
            carrier.close();
            if (open >= 0) {
                host.kernel().close(open);
            }
            throw e;
        }
        fd = open;
    }

    static String downAdvice(String name) {
        return name + " is down; start it with: ip link set " + name + " up type can bitrate RATE restart-ms 100";
    }

    @Override
    public void send(CanFrame frame) {
        State link = link();
        if (link != State.ACTIVE) {
            throw new HardwareException(
                    Kind.IO,
                    link == State.DOWN
                            ? downAdvice(node.name())
                            : node.name() + " is bus-off; check the bit rate, wires and terminators, and set restart-ms"
                                    + " with ip link so that it restarts by itself");
        }
        int errno = -host.kernel().write(fd, raw, SocketCan.encode(frame, raw));
        if (errno == Errno.EAGAIN || errno == SocketCan.ENOBUFS) {
            throw Errno.failure(
                    Kind.IO,
                    errno,
                    "the queue of " + node.name() + " is full; the bus is overloaded, or no node acknowledges");
        } else if (errno == SocketCan.ENETDOWN) {
            throw Errno.failure(Kind.IO, errno, downAdvice(node.name()));
        } else if (errno == Errno.EINVAL && frame.has(CanFrame.FD)) {
            throw Errno.failure(
                    Kind.UNSUPPORTED,
                    errno,
                    node.name() + " is not set up for CAN FD; add dbitrate RATE fd on to its ip link set");
        }
        Errno.check(-errno, "cannot send on", node.name());
    }

    @Override
    public Subscription listen(Listener listener) {
        receiver.setListener(listener);
        receiver.start();
        return () -> receiver.setListener(null);
    }

    @Override
    public State state() {
        receiver.start();
        State link = link();
        return link == State.ACTIVE ? receiver.level() : link;
    }

    /** Stops receiving, and keeps the socket for a successor or closes it. */
    void end(boolean keep) {
        long emptied = receiver.stop();
        carrier.close();
        if (keep && receiver.failure() == null) {
            host.keeper().keep(key, fd, List.of((long) index, emptied, (long) LEVELS.indexOf(receiver.level())));
        } else {
            host.kernel().close(fd);
        }
    }

    /** The kernel takes the carrier away at bus-off, and refuses to show it while the interface is down. */
    private State link() {
        HardwareException failure = receiver.failure();
        if (failure != null) {
            throw new HardwareException(Kind.GONE, failure.getMessage(), failure);
        }
        try {
            return carrier.readNumber() == 0 ? State.BUS_OFF : State.ACTIVE;
        } catch (HardwareException e) {
            if (e.errno() != Errno.EINVAL) {
                throw gone();
            }
            return State.DOWN;
        }
    }

    private HardwareException gone() {
        return new HardwareException(Kind.GONE, node.name() + " is gone; it is reopened when it returns");
    }
}
