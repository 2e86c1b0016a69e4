package io.backplane.bus.linux.iio.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Discovery;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Locator;
import io.backplane.linux.Node;
import io.backplane.port.Port;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Converters and sensors that a kernel driver offers through the Industrial I/O subsystem. */
@Component
@Names("linux-iio")
public final class LinuxIio implements Driver {
    private static final Locator DEVICES = new Locator(
            "IIO device",
            "/sys/bus/iio/devices",
            "iio:device",
            false,
            "enable it in the device tree and load its driver");

    private static final Setting<List<String>> NAME =
            Setting.text("name", "The device's name in sysfs").optional().list();
    private static final Setting<Integer> CHANNELS = Setting.integer(
                    "channels", 0, 256, "How many voltage channels to offer; 4 if there are no inputs")
            .optional();
    private static final Setting<List<String>> INPUTS = Setting.text(
                    "inputs", "Other channels by their IIO names, such as temp, accel or voltage0-voltage1")
            .optional()
            .list();

    private static final int USUAL_CHANNELS = 4;

    /** As many names as {@link Locator#checkNames} takes. */
    private static final int MAX_INPUTS = 32;

    private final Host host;

    @Activate
    public LinuxIio(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "An ADC or a sensor with an IIO driver in Linux",
                Locator.DEVICE,
                NAME,
                Locator.CONTROLLER,
                CHANNELS,
                INPUTS);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        DEVICES.check(settings, NAME);
        channels(settings).forEach((port, channel) -> layout.sensor(port, channel.unit()));
    }

    @Override
    public Device open(DeviceContext context) {
        Node node = find(context.settings());
        Map<String, IioChannel> channels = channels(context.settings());
        Map<String, IioSensor> sensors = new HashMap<>();
        return new Device() {
            @Override
            public Port port(String name) {
                return sensors.computeIfAbsent(
                        name, port -> new IioSensor(host, node, Objects.requireNonNull(channels.get(port))));
            }

            @Override
            public void release(String name) {
                Optional.ofNullable(sensors.remove(name)).ifPresent(IioSensor::close);
            }

            @Override
            public void close() {
                sensors.values().forEach(IioSensor::close);
            }
        };
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node node = find(settings);
            List<Finding> findings = new ArrayList<>();
            findings.add(new Finding(Finding.Level.OK, node + " (" + name(node).orElse("no name") + ")"));
            channels(settings).values().stream()
                    .flatMap(channel -> IioSensor.problem(node, channel).stream())
                    .forEach(problem -> findings.add(new Finding(Finding.Level.WARNING, problem)));
            return findings;
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        List<Node> all = DEVICES.list(host);
        return all.stream()
                .filter(node -> !IioChannel.namesIn(node.folder()).isEmpty())
                .map(node -> discovery(
                        node,
                        all.stream()
                                .filter(other -> name(other).equals(name(node)))
                                .toList()))
                .toList();
    }

    private static Discovery discovery(Node node, List<Node> namesakes) {
        String name = name(node).orElse("");
        Discovery found = namesakes.size() == 1 && !name.isEmpty()
                ? Discovery.of(name)
                : DEVICES.discovery(name.isEmpty() ? "iio" : name, node, namesakes);
        List<String> inputs = new ArrayList<>(IioChannel.namesIn(node.folder()));
        int count = 0;
        while (inputs.remove("voltage" + count)) {
            count++;
        }
        return found.with(NAME, name.isEmpty() ? List.of() : List.of(name))
                .with(CHANNELS, count == 0 ? List.of() : List.of(Integer.toString(count)))
                .with(INPUTS, inputs.subList(0, Math.min(inputs.size(), MAX_INPUTS)));
    }

    private static Map<String, IioChannel> channels(Settings settings) {
        List<String> inputs = settings.find(INPUTS).orElse(List.of());
        Locator.checkNames(INPUTS, inputs);
        Map<String, IioChannel> channels = new LinkedHashMap<>();
        int count = settings.find(CHANNELS).orElse(inputs.isEmpty() ? USUAL_CHANNELS : 0);
        for (int i = 0; i < count; i++) {
            channels.put(Integer.toString(i), new IioChannel(IioChannel.Type.VOLTAGE, "voltage" + i, -1));
        }
        for (String input : inputs) {
            List<IioChannel> named = IioChannel.parse(input);
            if (named.isEmpty()) {
                throw new SettingException(
                        INPUTS,
                        "'" + input + "' is no IIO channel; write it like temp or voltage0-voltage1, starting with "
                                + Stream.of(IioChannel.Type.values())
                                        .map(IioChannel.Type::prefix)
                                        .collect(Collectors.joining(", ")));
            }
            named.forEach(channel -> channels.put(channel.port(), channel));
        }
        return channels;
    }

    private Node find(Settings settings) {
        return DEVICES.find(host, settings, Locator.Trait.of(NAME, settings, LinuxIio::name));
    }

    private static Optional<String> name(Node node) {
        return Attribute.find(node.folder().resolve("name"));
    }
}
