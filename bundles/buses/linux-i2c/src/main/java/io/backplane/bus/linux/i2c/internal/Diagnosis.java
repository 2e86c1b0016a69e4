package io.backplane.bus.linux.i2c.internal;

import io.backplane.linux.Errno;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.HardwareException.Phase;
import java.nio.file.Files;

/** Words an adapter's errors (Documentation/i2c/fault-codes), and notices when every address times out. */
final class Diagnosis {
    private int firstSilent = -1;
    private boolean everySilent;

    void succeeded() {
        firstSilent = -1;
        everySilent = false;
    }

    HardwareException explain(Node node, int address, int errno) {
        String where = String.format("0x%02X on %s", address, node);
        if (!Files.exists(node.file()) || errno == Errno.ESHUTDOWN) {
            return Errno.failure(Kind.GONE, errno, node + " is gone; it is reopened when it returns");
        }
        // EBUSY means that the lines never became idle, not that somebody owns the address.
        if (errno == Errno.ETIMEDOUT || errno == Errno.EBUSY) {
            everySilent |= firstSilent >= 0 && firstSilent != address;
            firstSilent = address;
            return Errno.failure(
                    Kind.TIMEOUT,
                    errno,
                    where + " timed out"
                            + (everySilent || errno == Errno.EBUSY
                                    ? ", and nothing else answers; the bus is likely stuck with SDA low: check the"
                                            + " pull-ups and try i2c recover"
                                    : "; the chip is absent or holds the bus"));
        }
        succeeded();
        return switch (errno) {
            case Errno.ENXIO, Errno.ENODEV, Errno.EREMOTEIO ->
                new HardwareException(
                        Kind.NACK,
                        where + " did not acknowledge; check its address, power and wires",
                        errno,
                        errno == Errno.EREMOTEIO ? Phase.UNKNOWN : Phase.ADDRESS,
                        null);
            case Errno.EAGAIN ->
                Errno.failure(
                        Kind.IO, errno, where + ": arbitration was lost; another controller is active, or SDA is low");
            default -> Errno.failure(errno, "the transfer to " + where + " failed: " + Errno.describe(errno));
        };
    }
}
