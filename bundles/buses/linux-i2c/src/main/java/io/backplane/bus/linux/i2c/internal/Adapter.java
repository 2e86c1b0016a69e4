package io.backplane.bus.linux.i2c.internal;

import io.backplane.bus.I2cMessage;
import io.backplane.bus.linux.i2c.internal.I2cDev.Capability;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException.Kind;
import java.time.Duration;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** An open i2c-dev node, and the settings that the kernel holds for it. */
final class Adapter {
    private static final int KERNEL_TIMEOUT_TICKS = 100;
    private static final int TICK_MILLIS = 10;

    private final Host host;
    private final Kernel kernel;
    private final Node node;
    private final int fd;
    private final long capabilities;
    private final BitSet unowned = new BitSet();
    private int selected = -1;
    private boolean tenBit;
    private long ticks;
    private @Nullable Duration limit;

    Adapter(Host host, Node node) {
        this.host = host;
        this.kernel = host.kernel();
        this.node = node;
        Buffer word = new Buffer(Long.BYTES);
        fd = host.open(node.file(), Kernel.O_RDWR);
        int result = kernel.ioctl(fd, I2cDev.I2C_FUNCS, word);
        if (result < 0) {
            kernel.close(fd);
            Errno.check(result, "cannot use as an I2C adapter", node);
        }
        capabilities = word.getWord(0);
    }

    Node node() {
        return node;
    }

    boolean can(Capability capability) {
        return (capabilities & capability.bit) != 0;
    }

    void require(Capability capability, String purpose) {
        if (!can(capability)) {
            throw Errno.failure(
                    Kind.UNSUPPORTED,
                    Errno.EOPNOTSUPP,
                    node + " lacks " + capability.macro() + ", which " + purpose + " needs; use another adapter");
        }
    }

    int ioctl(int request, Buffer argument) {
        return kernel.ioctl(fd, request, argument);
    }

    void set(int request, long value) {
        Errno.check(kernel.ioctl(fd, request, value), "cannot set up", node);
    }

    /** The kernel has one timeout for the whole adapter, in steps of 10 ms. */
    @SuppressWarnings("ReferenceEquality") // A driver passes the same object each time, which saves two long divisions.
    void limit(Duration timeout) {
        if (timeout == limit) {
            return;
        }
        long millis = timeout.toSeconds() >= 3600 ? 3_600_000 : timeout.toMillis();
        long wanted = Math.max(1, (millis + TICK_MILLIS - 1) / TICK_MILLIS);
        if (wanted != ticks) {
            set(I2cDev.I2C_TIMEOUT, wanted);
            ticks = wanted;
        }
        limit = timeout;
    }

    /** {@code I2C_RDWR} would talk to a kernel driver's chip, so each address is asked about before its first use. */
    void admit(I2cMessage message) {
        if (message.has(I2cMessage.TEN_BIT)) {
            require(Capability.TEN_BIT_ADDR, "a 10-bit address");
        }
        if (message.has(I2cMessage.FORCE) || unowned.get(key(message))) {
            return;
        }
        int result = address(I2cDev.I2C_SLAVE, message);
        if (result == -Errno.EBUSY) {
            throw Errno.failure(
                    Errno.EBUSY,
                    String.format(
                            "0x%02X on %s belongs to %s unbind it, or add force: on to the device",
                            message.address(), node, Owner.of(host, node, message)));
        }
        Errno.check(result, "cannot address a chip on", node);
        unowned.set(key(message));
    }

    /** Has the address asked about again: a driver may be bound when its chip appears. */
    void forget(I2cMessage message) {
        unowned.clear(key(message));
    }

    /** Directs SMBus operations to an address that was admitted. */
    void select(I2cMessage message) {
        if (selected != key(message)) {
            Errno.check(address(I2cDev.I2C_SLAVE_FORCE, message), "cannot address a chip on", node);
        }
    }

    /** Kernel drivers on the bus share the timeout, so they get the usual one back. */
    void close() {
        if (ticks != 0 && ticks != KERNEL_TIMEOUT_TICKS) {
            kernel.ioctl(fd, I2cDev.I2C_TIMEOUT, KERNEL_TIMEOUT_TICKS);
        }
        kernel.close(fd);
    }

    private int address(int request, I2cMessage message) {
        if (tenBit != message.has(I2cMessage.TEN_BIT)) {
            set(I2cDev.I2C_TENBIT, tenBit ? 0 : 1);
            tenBit = !tenBit;
        }
        int result = kernel.ioctl(fd, request, message.address());
        selected = result < 0 ? -1 : key(message);
        return result;
    }

    private static int key(I2cMessage message) {
        return message.address() << 1 | (message.has(I2cMessage.TEN_BIT) ? 1 : 0);
    }
}
