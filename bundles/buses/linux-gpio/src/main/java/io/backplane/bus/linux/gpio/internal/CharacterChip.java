package io.backplane.bus.linux.gpio.internal;

import static io.backplane.bus.linux.gpio.internal.GpioV2.GPIO_MAX_NAME_SIZE;

import io.backplane.bus.GpioConfig;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Keeper;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A chip's character device. Its node is open only while something is asked of it; a request has its own descriptor. */
final class CharacterChip implements GpioChip {
    /** What a node says about itself. */
    record Identity(String label, int lineCount, boolean speaksVersion2) {}

    private final Host host;
    private final Node node;
    private final int lineCount;

    CharacterChip(Host host, Node node, int lineCount) {
        this.host = host;
        this.node = node;
        this.lineCount = lineCount;
    }

    /** Returns nothing if the node cannot be opened or is no GPIO chip. */
    static Optional<Identity> identify(Host host, Node node) {
        Kernel kernel = host.kernel();
        int fd = kernel.open(node.file(), Kernel.O_RDWR);
        if (fd < 0) {
            return Optional.empty();
        }
        try {
            Buffer info = new Buffer(GpioV2.CHIP_SIZE);
            if (kernel.ioctl(fd, GpioV2.GPIO_GET_CHIPINFO_IOCTL, info) < 0) {
                return Optional.empty();
            }
            return Optional.of(new Identity(
                    info.getString(GpioV2.CHIP_LABEL, GPIO_MAX_NAME_SIZE),
                    info.getInt(GpioV2.CHIP_LINES),
                    kernel.ioctl(fd, GpioV2.GPIO_V2_GET_LINEINFO_IOCTL, new Buffer(GpioV2.INFO_SIZE)) >= 0));
        } finally {
            kernel.close(fd);
        }
    }

    @Override
    public int lineCount() {
        return lineCount;
    }

    /** Returns the name of each line, from {@code gpio-line-names} or the chip's driver; empty where it has none. */
    List<String> lineNames() {
        int fd = host.open(node.file(), Kernel.O_RDWR);
        try {
            return IntStream.range(0, lineCount)
                    .mapToObj(line -> info(fd, line)
                            .map(info -> info.getString(GpioV2.INFO_NAME, GPIO_MAX_NAME_SIZE))
                            .orElse(""))
                    .toList();
        } finally {
            host.kernel().close(fd);
        }
    }

    private Optional<Buffer> info(int fd, int line) {
        Buffer info = new Buffer(GpioV2.INFO_SIZE);
        info.putInt(GpioV2.INFO_OFFSET, line);
        return host.kernel().ioctl(fd, GpioV2.GPIO_V2_GET_LINEINFO_IOCTL, info) < 0
                ? Optional.empty()
                : Optional.of(info);
    }

    @Override
    public LineRequest take(int[] lines, GpioConfig config, long levels) {
        LineRequest request = new LineRequest(host, this, lines);
        Optional<Keeper.Kept> kept = host.keeper().adopt(key(lines));
        if (kept.isPresent()) {
            request.adopt(kept.get(), config, levels);
        } else {
            // A changed wiring may group the lines differently from the predecessor.
            host.keeper()
                    .discard(key -> key.startsWith(node + ":")
                            && IntStream.of(lines).anyMatch(line -> key.contains(":" + line + ":")));
            request.open(config, levels);
        }
        return request;
    }

    @Override
    public void abandon(int[] lines) {
        host.keeper().discard(key(lines)::equals);
    }

    @Override
    public String toString() {
        return node.toString();
    }

    String key(int[] lines) {
        return IntStream.of(lines).mapToObj(Integer::toString).collect(Collectors.joining(":", node + ":", ":"));
    }

    /** Makes a line request and returns 0 or minus an error number. A busy line fails with its holder's name. */
    int request(int[] lines, Buffer request) {
        int fd = host.open(node.file(), Kernel.O_RDWR);
        try {
            int result = host.kernel().ioctl(fd, GpioV2.GPIO_V2_GET_LINE_IOCTL, request);
            if (result == -Errno.EBUSY) {
                throw Errno.failure(Errno.EBUSY, holder(fd, lines) + "; free it, or use another line");
            }
            return result;
        } finally {
            host.kernel().close(fd);
        }
    }

    private String holder(int fd, int[] lines) {
        for (int line : lines) {
            Buffer info = info(fd, line).orElse(null);
            if (info != null && (info.getLong(GpioV2.INFO_FLAGS) & 1) != 0) {
                String consumer = info.getString(GpioV2.INFO_CONSUMER, GPIO_MAX_NAME_SIZE);
                return "line " + line + " of " + node + " is held by "
                        + (consumer.isEmpty() ? "the kernel" : "'" + consumer + "'");
            }
        }
        return LinuxBank.describe(lines) + " of " + node + " is in use";
    }
}
