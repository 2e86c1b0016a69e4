package io.backplane.bus.linux.iio.internal;

import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads a channel as (raw + offset) × scale. All three are read each time, since others can change the gain. */
final class IioSensor implements Sensor {
    private final Host host;
    private final Node node;
    private final IioChannel channel;
    private final Map<Path, Attribute> attributes = new HashMap<>();
    private final Path value;
    private final Optional<Path> offset;
    private final Optional<Path> scale;

    IioSensor(Host host, Node node, IioChannel channel) {
        this.host = host;
        this.node = node;
        this.channel = channel;
        Path folder = node.folder();
        boolean processed = Files.exists(channel.own(folder, "input"));
        value = channel.own(folder, processed ? "input" : "raw");
        offset = processed ? Optional.empty() : channel.find(folder, "offset");
        scale = processed ? Optional.empty() : channel.find(folder, "scale");
    }

    static Optional<String> problem(Node node, IioChannel channel) {
        Path folder = node.folder();
        if (Files.exists(channel.own(folder, "input"))) {
            return Optional.empty();
        }
        if (!Files.exists(channel.own(folder, "raw"))) {
            return Optional.of(node + " has no channel " + channel.name() + "; set channels or inputs to what it has");
        }
        return channel.find(folder, "scale").isPresent()
                ? Optional.empty()
                : Optional.of(node + " has no scale for " + channel.name()
                        + ", so its counts have no unit; give it a reference supply in the device tree");
    }

    @Override
    public double read() {
        if (attributes.isEmpty()) {
            problem(node, channel).ifPresent(problem -> {
                throw new HardwareException(Files.exists(node.folder()) ? Kind.UNSUPPORTED : Kind.GONE, problem);
            });
        }
        double counts = number(value) + offset.map(this::number).orElse(0.0);
        return channel.type().convert(counts * scale.map(this::number).orElse(1.0));
    }

    @Override
    public Unit unit() {
        return channel.type().unit;
    }

    void close() {
        attributes.values().forEach(Attribute::close);
        attributes.clear();
    }

    private double number(Path file) {
        String text = attributes
                .computeIfAbsent(file, key -> new Attribute(host, file, Kernel.O_RDONLY))
                .read();
        try {
            return new BigDecimal(text).doubleValue();
        } catch (NumberFormatException e) {
            throw new HardwareException(Kind.BAD_DATA, file + " holds '" + text + "', not a number", e);
        }
    }
}
