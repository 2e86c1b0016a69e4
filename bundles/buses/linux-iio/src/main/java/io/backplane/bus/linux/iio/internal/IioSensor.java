package io.backplane.bus.linux.iio.internal;

import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a channel as (raw + offset) × scale. All three are read each time, since others can change the gain. */
final class IioSensor implements Sensor {
    private final Host host;
    private final Node node;
    private final IioChannel channel;
    private final Unit unit;
    private @Nullable Attribute value;
    private @Nullable Attribute offset;
    private @Nullable Attribute scale;

    IioSensor(Host host, Node node, IioChannel channel) {
        this.host = host;
        this.node = node;
        this.channel = channel;
        this.unit = Unit.ofSymbol(channel.unit());
    }

    static Optional<String> problem(Node node, IioChannel channel) {
        Path folder = node.folder();
        if (channel.isReadable(folder)) {
            return Optional.empty();
        }
        return Optional.of(
                Files.exists(channel.own(folder, "raw"))
                        ? node + " has no scale for " + channel.name()
                                + ", so its counts have no unit; give it a reference supply in the device tree"
                        : node + " has no channel " + channel.name() + "; set channels or inputs to what it has: "
                                + String.join(", ", IioChannel.namesIn(folder)));
    }

    @Override
    public double read() {
        if (value == null) {
            value = open();
        }
        double counts = channel.element() < 0 ? value.readDecimal() : element(value.read());
        double sum = counts + (offset == null ? 0 : offset.readDecimal());
        return channel.type().convert(sum * (scale == null ? 1 : scale.readDecimal()));
    }

    @Override
    public Unit unit() {
        return unit;
    }

    void close() {
        Stream.of(value, offset, scale).filter(Objects::nonNull).forEach(Attribute::close);
        value = null;
        offset = null;
        scale = null;
    }

    private Attribute open() {
        close();
        Path folder = node.folder();
        problem(node, channel).ifPresent(problem -> {
            throw new HardwareException(Files.exists(folder) ? Kind.UNSUPPORTED : Kind.GONE, problem);
        });
        if (Files.exists(channel.own(folder, "input"))) {
            return open(channel.own(folder, "input"));
        }
        offset = channel.find(folder, "offset").map(this::open).orElse(null);
        scale = channel.find(folder, "scale").map(this::open).orElse(null);
        return open(channel.own(folder, "raw"));
    }

    private Attribute open(Path file) {
        return new Attribute(host, file, Kernel.O_RDONLY);
    }

    private double element(String quaternion) {
        if (!quaternion.matches("-?[0-9]+( -?[0-9]+){3}")) {
            throw new HardwareException(
                    Kind.BAD_DATA, channel.name() + " of " + node + " holds '" + quaternion + "', not four numbers");
        }
        return Double.parseDouble(quaternion.split(" ", -1)[channel.element()]);
    }
}
