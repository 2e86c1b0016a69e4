package io.backplane.bus.linux.gpio.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.bus.linux.gpio.internal.CharacterChip.Identity;
import io.backplane.driver.Discovery;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.linux.Locator;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds a chip, and chooses between the character device and sysfs. */
final class ChipFinder {
    enum Interface {
        AUTO,
        CHARDEV,
        SYSFS
    }

    /** The chip as it was found, and either what its character device says or its folder in sysfs. */
    record Found(Node node, Optional<Identity> identity, Optional<Node> sysfs) {}

    static final Setting<List<String>> LABEL = Setting.text("label", "The chip's label, as gpiodetect shows it")
            .optional()
            .list();
    static final Setting<Integer> BASE =
            Setting.integer("base", 0, 65535, "The sysfs number of its line 0").optional();
    static final Setting<Interface> INTERFACE = Setting.choice(
                    "interface", Interface.class, "The kernel interface; auto prefers the character device")
            .orElse("auto");

    private static final String ADVICE = "check the device tree, and that the chip's driver is loaded";
    static final Locator NODES = new Locator("GPIO chip", "/sys/bus/gpio/devices", "gpiochip", true, ADVICE);
    private static final Locator FOLDERS = new Locator("GPIO chip", "/sys/class/gpio", "gpiochip", false, ADVICE);

    private final Host host;

    ChipFinder(Host host) {
        this.host = host;
    }

    Found find(Settings settings) {
        Interface wanted = settings.get(INTERFACE);
        if (!hasNodes() && wanted != Interface.CHARDEV) {
            Node folder = FOLDERS.find(
                    host,
                    settings,
                    Locator.Trait.of(LABEL, settings, node -> fact(node, "label")),
                    Locator.Trait.of(BASE, settings, node -> fact(node, "base")));
            return new Found(folder, Optional.empty(), Optional.of(folder));
        }
        Node node = NODES.find(
                host,
                settings,
                Locator.Trait.of(LABEL, settings, this::label),
                Locator.Trait.of(BASE, settings, chip -> twin(chip).flatMap(folder -> fact(folder, "base"))));
        Optional<Identity> identity = wanted == Interface.SYSFS
                ? Optional.empty()
                : CharacterChip.identify(host, node).filter(Identity::speaksVersion2);
        if (identity.isEmpty() && wanted != Interface.SYSFS) {
            // A missing permission is reported, and is no reason to use sysfs.
            host.kernel().close(host.open(node.file(), Kernel.O_RDWR));
        }
        return new Found(
                node, identity, identity.isPresent() || wanted == Interface.CHARDEV ? Optional.empty() : twin(node));
    }

    private boolean hasNodes() {
        String[] nodes = host.path("/dev").toFile().list((folder, name) -> name.startsWith("gpiochip"));
        return nodes != null && nodes.length > 0;
    }

    /** Lists every chip, with the names of its lines. {@code lines} is the setting that says how many it has. */
    List<Discovery> discover(Setting<Integer> lines) {
        boolean hasNodes = hasNodes();
        Locator locator = hasNodes ? NODES : FOLDERS;
        List<Node> chips = locator.list(host);
        List<Discovery> all = new ArrayList<>();
        for (Node chip : chips) {
            Optional<Identity> identity = hasNodes ? CharacterChip.identify(host, chip) : Optional.empty();
            Optional<Node> folder = hasNodes ? twin(chip) : Optional.of(chip);
            Optional<String> count = identity.map(known -> Integer.toString(known.lineCount()))
                    .or(() -> folder.flatMap(twin -> fact(twin, "ngpio")));
            Discovery found = locator.discovery(chip.name(), chip, chips)
                    .with(lines, count.stream().toList());
            found = (hasNodes ? label(chip) : fact(chip, "label"))
                    .map(found::note)
                    .orElse(found);
            if (count.isEmpty()) {
                found = found.note(chip + " cannot be opened, so its number of lines is unknown; try sudo");
            }
            List<String> names = identity.filter(Identity::speaksVersion2)
                    .map(known -> new CharacterChip(host, chip, known.lineCount()).lineNames())
                    .orElseGet(() -> namesInDeviceTree(chip));
            for (int line = 0; line < names.size(); line++) {
                found = names.get(line).isEmpty() ? found : found.alias(Integer.toString(line), names.get(line));
            }
            all.add(found);
        }
        return all;
    }

    /** Sysfs shows the device tree to everyone, and on kernels whose character device cannot be asked. */
    private static List<String> namesInDeviceTree(Node chip) {
        Path own = chip.folder().resolve("of_node");
        Path node = Files.exists(own) ? own : chip.folder().resolve("device/of_node");
        try {
            return List.of(new String(Files.readAllBytes(node.resolve("gpio-line-names")), UTF_8).split("\0"));
        } catch (IOException e) {
            return List.of();
        }
    }

    static HardwareException unusable(Node node, Settings settings) {
        return new HardwareException(
                Kind.UNSUPPORTED,
                node
                        + (settings.get(INTERFACE) == Interface.SYSFS
                                ? " is not in /sys/class/gpio; use interface: auto, or a kernel with CONFIG_GPIO_SYSFS"
                                : " lacks version 2 of the GPIO interface; use Linux 5.10 or later, or sysfs GPIO"));
    }

    Optional<String> label(Node node) {
        return CharacterChip.identify(host, node)
                .map(Identity::label)
                .or(() -> twin(node).flatMap(folder -> fact(folder, "label")));
    }

    /** A chip's sysfs folder hangs under its parent device, or under the chip if it has none. */
    private Optional<Node> twin(Node node) {
        Path chip = node.realFolder();
        List<Node> siblings = FOLDERS.list(host).stream()
                .filter(folder -> {
                    Path owner = folder.realFolder().resolve("../..").normalize();
                    return owner.equals(chip) || owner.equals(chip.getParent());
                })
                .toList();
        if (siblings.size() > 1) {
            Optional<String> label = CharacterChip.identify(host, node).map(Identity::label);
            siblings = siblings.stream()
                    .filter(folder -> fact(folder, "label").equals(label))
                    .toList();
        }
        return siblings.size() == 1 ? Optional.of(siblings.get(0)) : Optional.empty();
    }

    static Optional<String> fact(Node folder, String attribute) {
        return Attribute.find(folder.folder().resolve(attribute));
    }
}
