package io.backplane.bus.linux.can.internal;

import io.backplane.bus.CanFilter;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Node;
import io.backplane.linux.Sockets;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** Sets up the raw socket of an interface. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, whole.
record RawSocket(Host host, Sockets sockets, Node node) {
    private static final int STATE_CHANGES =
            SocketCan.CAN_ERR_CRTL | SocketCan.CAN_ERR_BUSOFF | SocketCan.CAN_ERR_RESTARTED;

    /** Returns a socket that is bound to the interface with an index. */
    int open(int index, List<CanFilter> filters) {
        int fd = sockets.socket(SocketCan.AF_CAN, SocketCan.SOCK_RAW, SocketCan.CAN_RAW);
        if (fd == -SocketCan.EAFNOSUPPORT || fd == -SocketCan.EPROTONOSUPPORT) {
            throw Errno.failure(
                    Kind.UNSUPPORTED,
                    -fd,
                    "there are no CAN sockets; load the module can-raw, and allow AF_CAN in the service's RestrictAddressFamilies");
        }
        Errno.check(fd, "cannot make a socket for", node.name());
        try {
            option(fd, SocketCan.CAN_RAW_FD_FRAMES, bytes(Integer.BYTES).putInt(1));
            option(fd, SocketCan.CAN_RAW_RECV_OWN_MSGS, bytes(Integer.BYTES).putInt(1));
            option(fd, SocketCan.CAN_RAW_ERR_FILTER, bytes(Integer.BYTES).putInt(STATE_CHANGES));
            filter(fd, filters);
            ByteBuffer address = bytes(SocketCan.ADDRESS_SIZE)
                    .putShort(0, (short) SocketCan.AF_CAN)
                    .putInt(SocketCan.ADDRESS_INDEX, index);
            Errno.check(sockets.bind(fd, address.array()), "cannot bind a socket to", node.name());
            return fd;
        } catch (HardwareException e) {
            host.kernel().close(fd);
            throw e;
        }
    }

    /** Replaces a socket's filters. The kernel would take none to mean that nothing passes. */
    void filter(int fd, List<CanFilter> filters) {
        ByteBuffer list = bytes(2 * Integer.BYTES * Math.max(1, filters.size()));
        filters.forEach(filter -> list.putInt(filter.id() | (filter.inverted() ? SocketCan.CAN_INV_FILTER : 0))
                .putInt(filter.mask()));
        option(fd, SocketCan.CAN_RAW_FILTER, list);
    }

    private void option(int fd, int name, ByteBuffer value) {
        Errno.check(
                sockets.setOption(fd, SocketCan.SOL_CAN_RAW, name, value.array()),
                "cannot set up the socket of",
                node.name());
    }

    private static ByteBuffer bytes(int size) {
        return ByteBuffer.wrap(new byte[size]).order(ByteOrder.nativeOrder());
    }
}
