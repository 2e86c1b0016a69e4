package io.backplane.bus.linux.hwmon.internal;

import io.backplane.linux.Attribute;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A chip's attributes. Older drivers keep them with the device, not with its hwmon entry. */
record HwmonChip(Node node, Path folder) {
    private static final Pattern VALUE = Pattern.compile("([a-z]+[0-9]+)_input|(power[0-9]+)_average");
    private static final Comparator<String> BY_NUMBER = Comparator.comparing(
                    (String name) -> name.replaceAll("[0-9]", ""))
            .thenComparing(String::length)
            .thenComparing(Comparator.naturalOrder());

    private static final int MAX_LABEL = 48;

    static HwmonChip of(Node node) {
        Path own = node.realFolder();
        return new HwmonChip(
                node, Files.exists(own.resolve("name")) ? own : node.folder().resolve("device"));
    }

    String name() {
        return Attribute.find(folder.resolve("name")).orElse("");
    }

    /** Returns what stays the same when the kernel numbers its chips anew. */
    String identity() {
        return name() + "@" + node.realFolder().getParent();
    }

    /** Returns the nearest folder above it that none of some other chips is in, if there is one. */
    Optional<String> controllerAmong(List<HwmonChip> others) {
        Path path = node.realFolder();
        return IntStream.range(0, path.getNameCount() - 1)
                .mapToObj(up -> path.getName(path.getNameCount() - 2 - up).toString())
                .filter(name -> !name.matches("hwmon|virtual|nvme[0-9]*"))
                .filter(name ->
                        others.stream().noneMatch(other -> (other.node.realFolder() + "/").contains("/" + name + "/")))
                .findFirst();
    }

    /** Returns every input, by its label where that gives it a port of its own. */
    List<HwmonInput> labelledInputs() {
        List<HwmonInput> plain = inputs();
        List<HwmonInput> labelled = plain.stream()
                .map(input -> HwmonInput.parse(input.type().prefix() + "/" + label(input))
                        .filter(one -> one.label().length() <= MAX_LABEL
                                && !one.port().startsWith("pwm")
                                && HwmonInput.parse(one.port()).isEmpty())
                        .orElse(input))
                .toList();
        List<String> ports = labelled.stream().map(HwmonInput::port).toList();
        return IntStream.range(0, plain.size())
                .mapToObj(
                        i -> (ports.indexOf(ports.get(i)) == ports.lastIndexOf(ports.get(i)) ? labelled : plain).get(i))
                .toList();
    }

    /** Returns every input, by its channel. */
    List<HwmonInput> inputs() {
        return attributes()
                .map(VALUE::matcher)
                .filter(Matcher::matches)
                .map(name -> name.group(1) != null ? name.group(1) : name.group(2))
                .distinct()
                .sorted(BY_NUMBER)
                .flatMap(channel -> HwmonInput.parse(channel).stream())
                .toList();
    }

    List<String> outputs() {
        return attributes()
                .filter(name -> name.matches("pwm[0-9]{1,3}"))
                .sorted(BY_NUMBER)
                .toList();
    }

    String label(HwmonInput input) {
        return Attribute.find(folder.resolve(input.channel() + "_label")).orElse("");
    }

    /** Returns the channel that an input of the wiring means. */
    String channel(HwmonInput wanted) {
        List<HwmonInput> all = inputs();
        List<String> found = all.stream()
                .filter(input -> wanted.label().isEmpty()
                        ? input.equals(wanted)
                        : input.type() == wanted.type() && label(input).equalsIgnoreCase(wanted.label()))
                .map(HwmonInput::channel)
                .toList();
        if (found.size() > 1) {
            throw new HardwareException(
                    Kind.INVALID, this + " has " + wanted + " more than once; use one of " + String.join(", ", found));
        }
        if (found.isEmpty()) {
            throw lacks(
                    wanted.toString(),
                    all.stream()
                            .map(input -> input + (label(input).isEmpty() ? "" : " (" + label(input) + ")"))
                            .toList());
        }
        return found.get(0);
    }

    Path output(String name) {
        if (!Files.exists(folder.resolve(name))) {
            throw lacks(name, outputs());
        }
        return folder.resolve(name);
    }

    private HardwareException lacks(String what, List<String> present) {
        return Files.exists(folder)
                ? new HardwareException(
                        Kind.UNSUPPORTED,
                        this + " has no " + what + "; it has "
                                + (present.isEmpty() ? "none" : String.join(", ", present)))
                : new HardwareException(Kind.GONE, node + " is gone");
    }

    private Stream<String> attributes() {
        return Stream.ofNullable(folder.toFile().list()).flatMap(Stream::of);
    }

    @Override
    public String toString() {
        return name() + " (" + node + ")";
    }
}
