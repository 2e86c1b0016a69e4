package io.backplane.bus.linux.watchdog.internal;

import io.backplane.bus.Watchdog;
import io.backplane.driver.Device;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Ioctl;
import io.backplane.linux.Keeper;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An open watchdog ({@code linux/watchdog.h}). Only one descriptor can be open, so a successor adopts it. */
final class WatchdogNode implements Watchdog, Device {
    static final int WDIOC_KEEPALIVE = Ioctl.read('W', 5, 4);
    static final int WDIOC_SETTIMEOUT = Ioctl.readWrite('W', 6, 4);

    private static final Logger LOG = LoggerFactory.getLogger(WatchdogNode.class);

    private final Host host;
    private final Kernel kernel;
    private final String key;
    private final Node node;
    private final int seconds;
    private final Buffer word = new Buffer(Integer.BYTES);
    private int fd = -1;

    /** The timeout that the kernel was last given, or 0. */
    private long applied;

    WatchdogNode(Host host, String device, Node node, Optional<Duration> timeout) {
        this.host = host;
        this.kernel = host.kernel();
        this.key = "watchdog " + device;
        this.node = node;
        this.seconds =
                timeout.map(time -> (int) ((time.toMillis() + 999) / 1000)).orElse(0);
    }

    /** {@code /dev/watchdog} is another name for the first one. */
    static String timer(Node node) {
        return node.name().equals("watchdog") ? "watchdog0" : node.name();
    }

    /** Setting the timeout also feeds, so a successor does so only if it changed. */
    void arm() {
        Optional<Keeper.Kept> kept = host.keeper().adopt(key);
        if (kept.isPresent() && kept.get().notes().get(1) != timer(node).hashCode()) {
            // The wiring now names another watchdog, so nobody would feed this one.
            fd = kept.get().fd();
            disarm();
            kept = Optional.empty();
        }
        fd = kept.isPresent() ? kept.get().fd() : open();
        applied = kept.map(old -> old.notes().get(0)).orElse(0L);
        if (seconds == 0 || seconds == applied) {
            return;
        }
        word.putInt(0, seconds);
        int result = kernel.ioctl(fd, WDIOC_SETTIMEOUT, word);
        if (result < 0) {
            // A wrong setting must not reset the board, nor end the protection that a predecessor gave.
            if (kept.isPresent()) {
                close();
            } else {
                disarm();
            }
            Errno.check(result, "cannot set a timeout of " + seconds + " s on", node);
        }
        applied = seconds;
        if (word.getInt(0) != seconds) {
            LOG.warn("{} times out after {} s, the nearest that it can to {} s", node, word.getInt(0), seconds);
        }
    }

    @Override
    public Port port(String name) {
        if (fd < 0) {
            arm();
        }
        return this;
    }

    @Override
    public void feed() {
        int result = kernel.ioctl(fd, WDIOC_KEEPALIVE, word);
        if (result == -Errno.ENODEV) {
            kernel.close(fd);
            fd = -1;
        }
        Errno.check(result, "cannot feed", node);
    }

    @Override
    public void release(String name) {
        disarm();
    }

    @Override
    public void close() {
        if (fd >= 0) {
            host.keeper().keep(key, fd, List.of(applied, (long) timer(node).hashCode()));
            fd = -1;
        }
    }

    private int open() {
        try {
            return host.open(node.file(), Kernel.O_WRONLY);
        } catch (HardwareException e) {
            throw e.errno() != Errno.EBUSY
                    ? e
                    : Errno.failure(
                            Errno.EBUSY,
                            new Feeder(host, node)
                                    .systemd()
                                    .orElse(
                                            node
                                                    + " is held by another program, such as systemd with RuntimeWatchdogSec; only one can feed it"));
        }
    }

    /** The kernel stops the timer on close only after this "magic" letter. */
    private void disarm() {
        if (fd >= 0) {
            word.putByte(0, 'V');
            kernel.write(fd, word, 1);
            kernel.close(fd);
            fd = -1;
        }
    }
}
