package io.backplane.bus.linux.i2c.internal;

import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** What sysfs says about the hardware behind an adapter. */
record Controller(Host host, Node node) {
    /** What the kernel assumes when a device tree names no rate. */
    private static final int STANDARD_MODE_HERTZ = 100_000;

    OptionalInt clockHertz() {
        Optional<Path> description = description();
        if (description.isEmpty() || isCompatible("i2c-gpio")) {
            return OptionalInt.empty();
        }
        try {
            byte[] cell = Files.readAllBytes(description.get().resolve("clock-frequency"));
            return cell.length == Integer.BYTES
                    ? OptionalInt.of(ByteBuffer.wrap(cell).getInt())
                    : OptionalInt.empty();
        } catch (IOException e) {
            return OptionalInt.of(STANDARD_MODE_HERTZ);
        }
    }

    Optional<String> mismatch(Optional<Double> expected) {
        OptionalInt actual = clockHertz();
        return expected.map(Math::round)
                .filter(hertz -> actual.isPresent() && hertz != actual.getAsInt())
                .map(hertz -> node + " runs at " + actual.getAsInt() + " Hz, not " + hertz
                        + " Hz; Linux takes the rate from clock-frequency in the device tree, so change it there");
    }

    boolean isCompatible(String model) {
        return description()
                .flatMap(folder -> Attribute.find(folder.resolve("compatible")))
                .filter(models -> models.contains(model))
                .isPresent();
    }

    /** Returns the controller's device-tree node. A branch of a kernel multiplexer runs at the rate of its trunk. */
    private Optional<Path> description() {
        Path trunk = adapter();
        while (Files.exists(trunk.resolve("mux_device"))) {
            trunk = trunk.resolve("..");
        }
        return Stream.of(trunk.resolve("of_node"), trunk.resolve("../of_node"))
                .filter(Files::isDirectory)
                .findFirst();
    }

    /** Probes the controller again, which gives it its pins back. No descriptor of it may be open. */
    void rebind() {
        try {
            Path device = adapter().resolve("..").toRealPath();
            Path driver = device.resolve("driver").toRealPath();
            String name = String.valueOf(device.getFileName());
            Attribute.write(host, driver.resolve("unbind"), name);
            Attribute.write(host, driver.resolve("bind"), name);
        } catch (IOException e) {
            throw new HardwareException(
                    HardwareException.Kind.UNSUPPORTED, "sysfs shows no driver to rebind for " + node, e);
        }
    }

    private Path adapter() {
        return host.path("/sys/bus/i2c/devices/" + node.name());
    }
}
