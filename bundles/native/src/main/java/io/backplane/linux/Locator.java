package io.backplane.linux;

import io.backplane.driver.Discovery;
import io.backplane.driver.Finding;
import io.backplane.port.HardwareException;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the device that a wiring means, whatever number this kernel gave it.
 *
 * @param kind what it is called, such as "I2C adapter"
 * @param directory where sysfs lists them
 * @param prefix how their names start
 * @param hasNodes whether they are used through {@code /dev}, rather than through sysfs
 * @param advice what to do when there is none
 */
public record Locator(String kind, String directory, String prefix, boolean hasNodes, String advice) {
    /** The device's own name. It wins over every other way of finding it, so that a wiring can override a profile. */
    public static final Setting<List<String>> DEVICE = Setting.text(
                    "device", "The node or the kernel's name for it; of several, the first that exists")
            .optional()
            .list();

    /** The hardware that the device belongs to. */
    public static final Setting<List<String>> CONTROLLER = Setting.text(
                    "controller", "A folder in its sysfs path, such as 21a0000.i2c; of several, the first that exists")
            .optional()
            .list();

    private static final int MAX_ALTERNATIVES = 32;
    private static final int MAX_LENGTH = 255;
    private static final int MAX_LISTED = 12;

    /** A device that is named after its place: an address of the processor, a PCI function or a USB interface. */
    private static final Pattern PLACED =
            Pattern.compile("[0-9a-f]{4,}\\.[\\w-]+|[0-9a-f:]{10}\\.[0-7]|\\d+-[\\d.]+:\\d+\\.\\d+");

    /** A property that a device must have: one of the {@code wanted} patterns, or anything if there are none. */
    public record Trait(String key, List<String> wanted, Function<Node, Optional<String>> value) {
        /** A trait whose patterns are the values of an optional setting. */
        public static Trait of(Setting<?> setting, Settings settings, Function<Node, Optional<String>> value) {
            return new Trait(setting.name(), texts(settings, setting), value);
        }
    }

    /**
     * Checks, without I/O, that the settings say which device is meant.
     *
     * @param others the settings that can identify it besides {@link #DEVICE} and {@link #CONTROLLER}
     */
    public void check(Settings settings, Setting<?>... others) {
        List<Setting<?>> keys = new ArrayList<>(List.of(DEVICE, CONTROLLER));
        keys.addAll(List.of(others));
        if (keys.stream().allMatch(key -> texts(settings, key).isEmpty())) {
            throw new SettingException(
                    DEVICE,
                    "is missing; say which " + kind + " is meant with "
                            + keys.stream().map(Setting::name).collect(Collectors.joining(" or ")));
        }
        keys.forEach(key -> checkNames(key, texts(settings, key)));
    }

    /** Refuses names that no file can have. */
    public static void checkNames(Setting<?> key, List<String> names) {
        if (names.size() > MAX_ALTERNATIVES
                || names.stream()
                        .anyMatch(name -> name.isBlank()
                                || name.length() > MAX_LENGTH
                                || name.chars().anyMatch(Character::isISOControl))) {
            throw new SettingException(
                    key, "takes up to " + MAX_ALTERNATIVES + " names of 1 to " + MAX_LENGTH + " printable characters");
        }
    }

    /** Returns all devices of this kind. */
    public List<Node> list(Host host) {
        String[] names = host.path(directory).toFile().list((folder, name) -> name.startsWith(prefix));
        return names == null
                ? List.of()
                : Stream.of(names)
                        .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
                        .map(name -> node(host, name))
                        .toList();
    }

    /**
     * Returns the one device that the settings mean.
     *
     * @throws HardwareException that lists what there is, if there is none or more than one
     */
    public Node find(Host host, Settings settings, Trait... traits) {
        List<String> names = texts(settings, DEVICE);
        if (!names.isEmpty()) {
            return named(host, names);
        }
        List<Node> found = list(host);
        List<String> asked = new ArrayList<>();
        List<String> controllers = texts(settings, CONTROLLER);
        if (!controllers.isEmpty()) {
            asked.add("controller " + String.join(" or ", controllers));
        }
        List<Node> all = found;
        found = all.stream()
                .filter(node -> controllers.isEmpty() || controllers.stream().anyMatch(name -> depth(node, name) >= 0))
                .toList();
        for (Trait trait : traits) {
            if (!trait.wanted().isEmpty()) {
                asked.add(trait.key() + " " + String.join(" or ", trait.wanted()));
                found = having(found, trait);
            }
        }
        found = controllers.isEmpty() ? found : nearest(found, controllers);
        String question = String.join(" and ", asked);
        if (found.isEmpty()) {
            throw missing("no " + kind + " has " + question, all, traits);
        }
        if (found.size() > 1) {
            throw new HardwareException(
                    HardwareException.Kind.INVALID,
                    "more than one " + kind + " has " + question + ": " + describe(found, traits)
                            + "; choose one with controller or device");
        }
        return found.get(0);
    }

    /** Returns the first of some devices that exists. */
    public Node named(Host host, List<String> names) {
        for (String name : names) {
            Path file =
                    name.startsWith("/") ? host.path(name) : node(host, name).file();
            if (Files.exists(file)) {
                Path real = Node.real(file);
                Node node = node(host, String.valueOf(real.getFileName()));
                return hasNodes ? new Node(node.name(), node.folder(), real) : node;
            }
        }
        throw missing(String.join(" or ", names) + " does not exist", list(host));
    }

    /**
     * Starts a device's entry for {@code Driver.discover}: by its controller, which outlasts the kernel's numbering, if
     * that tells it from its {@code rivals}, and else by its name.
     *
     * @param rivals the devices, itself among them, that the entry's other settings do not rule out
     */
    public Discovery discovery(String name, Node node, List<Node> rivals) {
        Path path = node.realFolder();
        for (int at = path.getNameCount() - 2; at >= 0; at--) {
            String folder = path.getName(at).toString();
            if (PLACED.matcher(folder).matches()
                    && nearest(rivals, List.of(folder)).equals(List.of(node))) {
                return Discovery.of(name).with(CONTROLLER, folder);
            }
        }
        return Discovery.of(name).with(DEVICE, hasNodes ? "/dev/" + node.name() : node.name());
    }

    /** Runs the checks of {@code Driver.examine}, and reports a failure among them as an error. */
    public static List<Finding> examine(Supplier<List<Finding>> checks) {
        try {
            return checks.get();
        } catch (HardwareException e) {
            return List.of(new Finding(Finding.Level.ERROR, e.getMessage(), e.kind() != HardwareException.Kind.GONE));
        }
    }

    private Node node(Host host, String name) {
        Path folder = host.path(directory + "/" + name);
        return new Node(name, folder, hasNodes ? host.path("/dev/" + name) : folder);
    }

    private HardwareException missing(String problem, List<Node> all, Trait... traits) {
        return new HardwareException(
                HardwareException.Kind.GONE,
                problem + "; " + (all.isEmpty() ? "" : "found " + describe(all, traits) + "; ") + advice);
    }

    private static String describe(List<Node> nodes, Trait... traits) {
        // Virtual consoles would crowd out the serial ports.
        List<Node> real = nodes.stream()
                .filter(node -> !node.realFolder().toString().contains("/virtual/tty/"))
                .toList();
        return real.stream()
                        .limit(MAX_LISTED)
                        .map(node -> node.name()
                                + Stream.of(traits)
                                        .limit(1)
                                        .flatMap(trait -> trait.value().apply(node).stream())
                                        .map(value -> " (" + value + ")")
                                        .collect(Collectors.joining()))
                        .collect(Collectors.joining(", "))
                + (real.isEmpty() ? "none" : real.size() > MAX_LISTED ? " and more" : "");
    }

    private static List<Node> having(List<Node> nodes, Trait trait) {
        List<Optional<String>> values = nodes.stream().map(trait.value()).toList();
        return trait.wanted().stream()
                .map(pattern -> IntStream.range(0, nodes.size())
                        .filter(i -> values.get(i)
                                .filter(value -> matches(pattern, value))
                                .isPresent())
                        .mapToObj(nodes::get)
                        .toList())
                .filter(matching -> !matching.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** The branches of a multiplexer lie under the same controller as its bus, but further from it. */
    private static List<Node> nearest(List<Node> nodes, List<String> controllers) {
        for (String controller : controllers) {
            TreeMap<Integer, List<Node>> byDepth = nodes.stream()
                    .collect(Collectors.groupingBy(node -> depth(node, controller), TreeMap::new, Collectors.toList()));
            Map.Entry<Integer, List<Node>> best = byDepth.ceilingEntry(0);
            if (best != null) {
                return best.getValue();
            }
        }
        return List.of();
    }

    private static int depth(Node node, String controller) {
        Path path = node.realFolder();
        for (int up = 0; up < path.getNameCount(); up++) {
            if (matches(controller, path.getName(path.getNameCount() - 1 - up).toString())) {
                return up;
            }
        }
        return -1;
    }

    /** Ignores letter case; {@code *} stands for any text. */
    private static boolean matches(String pattern, String name) {
        String text = name.toLowerCase(Locale.ROOT);
        String[] parts = pattern.toLowerCase(Locale.ROOT).split("\\*", -1);
        if (parts.length == 1 || !text.startsWith(parts[0])) {
            return text.equals(parts[0]);
        }
        int at = parts[0].length();
        for (int i = 1; i < parts.length - 1; i++) {
            at = text.indexOf(parts[i], at);
            if (at < 0) {
                return false;
            }
            at += parts[i].length();
        }
        return text.substring(at).endsWith(parts[parts.length - 1]);
    }

    private static List<String> texts(Settings settings, Setting<?> setting) {
        Object value = settings.find(setting).orElse(null);
        if (value == null) {
            return List.of();
        }
        return value instanceof List<?> many
                ? many.stream().map(String::valueOf).toList()
                : List.of(value.toString());
    }
}
