package io.backplane.bus.linux.i2c.internal;

import io.backplane.bus.I2cMessage;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the kernel driver that owns an address, and the wiring that reaches the chip through that driver. */
final class Owner {
    /** Sysfs marks a 10-bit client by adding this to its address. */
    private static final int TEN_BIT_MARK = 0xA000;

    private static final int MAX_NAMED = 4;

    private Owner() {}

    /**
     * Returns the owner, with any advice, as the start of a sentence that goes on to other remedies. The owner may also
     * sit on a kernel multiplexer's branch, or on the bus above this branch.
     */
    static String of(Host host, Node node, I2cMessage message) {
        String suffix =
                String.format("-%04x", message.address() + (message.has(I2cMessage.TEN_BIT) ? TEN_BIT_MARK : 0));
        Path clients = host.path("/sys/bus/i2c/devices");
        List<String> names =
                namesIn(clients).filter(name -> name.endsWith(suffix)).toList();
        try {
            Path adapter = clients.resolve(node.name()).toRealPath();
            for (String name : names) {
                Path client = clients.resolve(name).toRealPath();
                Path bus = client.resolve("..").normalize();
                if ((bus.startsWith(adapter) || adapter.startsWith(bus)) && Files.exists(client.resolve("driver"))) {
                    // The number of the bus may change, so it is left out where the address is enough.
                    String controller = "controller: " + (names.size() == 1 ? "'*" + suffix + "'" : name);
                    return "the kernel driver "
                            + client.resolve("driver").toRealPath().getFileName() + ";"
                            + wiring(client, controller)
                                    .map(entry -> " use the chip through it with {driver: " + entry + "}, or")
                                    .orElse("");
                }
            }
        } catch (IOException e) {
            return "a kernel driver that sysfs does not show;";
        }
        return "a kernel driver;";
    }

    private static Optional<String> wiring(Path client, String controller) {
        return child(client.resolve("hwmon"), "hwmon[0-9]+")
                .map(entry -> Files.exists(entry.resolve("name")) ? entry : client)
                .map(chip -> "linux-hwmon, name: "
                        + Attribute.find(chip.resolve("name")).orElse("'*'") + ", " + controller
                        + listed("inputs", chip, "([a-z]+[0-9]+)_input") + listed("outputs", chip, "(pwm[0-9]+)"))
                .or(() -> child(client, "iio:device[0-9]+")
                        .map(iio -> "linux-iio, " + controller + listed("inputs", iio, "in_([\\w-]+)_(?:raw|input)")))
                .or(() -> child(client, "gpiochip[0-9]+").map(chip -> "linux-gpio, " + controller))
                .or(() -> child(client.resolve("pwm"), "pwmchip[0-9]+")
                        .map(chip -> "linux-pwm, " + controller + ", channels: "
                                + Attribute.findCount(chip.resolve("npwm")).orElse(1)))
                .or(() -> child(client.resolve("leds"), "[^']+")
                        .map(led -> "linux-led, name: '" + led.getFileName() + "'"));
    }

    private static String listed(String key, Path folder, String pattern) {
        String channels = namesIn(folder)
                .filter(name -> name.matches(pattern))
                .map(name -> name.replaceFirst(pattern, "$1"))
                .distinct()
                .sorted(Comparator.comparing(String::length))
                .limit(MAX_NAMED)
                .collect(Collectors.joining(", "));
        return channels.isEmpty() ? "" : ", " + key + ": [" + channels + "]";
    }

    private static Optional<Path> child(Path folder, String pattern) {
        return namesIn(folder).filter(name -> name.matches(pattern)).findFirst().map(folder::resolve);
    }

    private static Stream<String> namesIn(Path folder) {
        return Stream.ofNullable(folder.toFile().list()).flatMap(Stream::of).sorted();
    }
}
