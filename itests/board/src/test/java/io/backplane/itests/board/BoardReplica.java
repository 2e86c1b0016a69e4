package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A folder laid out as a board's {@code /sys}, {@code /dev} and device tree, and the distribution running on it. Devices
 * are given by their path below {@code /sys/devices/platform}. Nodes are plain files, so only what works through sysfs
 * can be used; the rest can be found.
 */
final class BoardReplica implements AutoCloseable {
    final Backplane unit;
    private final Path root;

    BoardReplica(Path folder, String... compatible) throws IOException {
        root = folder.resolve("root");
        unit = Backplane.in(folder).env("BACKPLANE_OPTS", "-Dbackplane.root=" + root);
        write("sys/firmware/devicetree/base/compatible", String.join("\0", compatible) + "\0");
        link("proc/device-tree", "sys/firmware/devicetree/base");
    }

    /** Adds a GPIO chip as kernels before 4.8 show it. */
    void sysfsGpio(String device, String label, int base, int lines) throws IOException {
        String chip = entry("class/gpio", device, "gpio/gpiochip" + base);
        attributes(chip, Map.of("label", label, "base", base, "ngpio", lines));
        attributes("sys/class/gpio", Map.of("export", "", "unexport", ""));
    }

    void gpio(String device, int number, String label, int base, int lines) throws IOException {
        sysfsGpio(device, label, base, lines);
        link("sys/bus/gpio/devices/gpiochip" + number, folder(device) + "/gpiochip" + number);
        write(folder(device) + "/gpiochip" + number + "/dev", "254:" + number + "\n");
        write("dev/gpiochip" + number, "");
    }

    /** Adds the folder that the kernel makes when a line is exported. */
    void export(int line) throws IOException {
        attributes(
                "sys/class/gpio/gpio" + line, Map.of("direction", "in", "value", 0, "edge", "none", "active_low", 0));
    }

    void i2c(String device, int number) throws IOException {
        String adapter = "i2c-" + number;
        attributes(entry("class/i2c-dev", device + "/" + adapter, "i2c-dev/" + adapter), Map.of("name", "adapter"));
        attributes(folder(device) + "/" + adapter, Map.of("name", "adapter"));
        link("sys/bus/i2c/devices/" + adapter, folder(device) + "/" + adapter);
        write("dev/" + adapter, "");
    }

    void spi(String device, int bus, int chipSelects) throws IOException {
        for (int select = 0; select < chipSelects; select++) {
            String id = bus + "." + select;
            entry("class/spidev", device + "/spi_master/spi" + bus + "/spi" + id, "spidev/spidev" + id);
            write("dev/spidev" + id, "");
        }
    }

    void serial(String device, String name) throws IOException {
        entry("class/tty", device, "tty/" + name);
        write("dev/" + name, "");
    }

    /** Adds a PWM chip whose channels are exported and have never run. */
    void pwm(String device, int number, int channels) throws IOException {
        String chip = entry("class/pwm", device, "pwm/pwmchip" + number);
        attributes(chip, Map.of("npwm", channels, "export", "", "unexport", ""));
        for (int channel = 0; channel < channels; channel++) {
            attributes(
                    chip + "/pwm" + channel, Map.of("period", 0, "duty_cycle", 0, "enable", 0, "polarity", "normal"));
        }
    }

    /** Adds an LED that is dark, with a trigger or {@code none}. */
    void led(String name, String trigger) throws IOException {
        attributes(
                entry("class/leds", "leds", "leds/" + name),
                Map.of("brightness", 0, "max_brightness", 255, "trigger", "timer [" + trigger + "]"));
    }

    /** Adds {@code iio:device0}, whose channel N reads 100 times N + 1. */
    void adc(String device, String name, int channels, String millivoltsPerStep) throws IOException {
        String iio = entry("bus/iio/devices", device, "iio:device0");
        attributes(iio, Map.of("name", name, "in_voltage_scale", millivoltsPerStep));
        for (int channel = 0; channel < channels; channel++) {
            write(iio + "/in_voltage" + channel + "_raw", 100 * (channel + 1) + "\n");
        }
    }

    /**
     * Starts the platform with an input on each pin.
     *
     * @param pins each pin's sysfs number, by name
     * @param devices more lines of the wiring's {@code devices}
     */
    void start(Map<String, Integer> pins, String devices) throws IOException {
        StringBuilder wiring = new StringBuilder("devices:\n").append(devices.indent(2));
        for (Map.Entry<String, Integer> pin : pins.entrySet()) {
            export(pin.getValue());
            wiring.append("  in" + pin.getValue() + ": {driver: binary-input, pin: " + pin.getKey() + "}\n");
        }
        unit.start("--wiring", unit.file("wiring.yaml", wiring.toString()).toString());
    }

    /** Has each pin's file spell out the pin's index, one bit in each round, so that no two can be mistaken. */
    void assertEachInputReadsItsOwnLine(Map<String, Integer> pins) throws IOException {
        List<Integer> lines = List.copyOf(pins.values());
        for (int bit = 1; bit < lines.size(); bit *= 2) {
            List<String> expected = new ArrayList<>();
            for (int index = 0; index < lines.size(); index++) {
                write("sys/class/gpio/gpio" + lines.get(index) + "/value", (index & bit) != 0 ? "1\n" : "0\n");
                expected.add(String.valueOf((index & bit) != 0));
            }
            assertThat(Readings.of(unit, lines.stream().map(line -> "in" + line).toArray(String[]::new)))
                    .isEqualTo(expected);
        }
    }

    /** Asks {@code doctor} what it found for the board and for each device, given as {@code device=text}. */
    void assertFound(String... expectations) {
        Map<String, String> findings = Readings.doctor(unit);
        for (String expectation : expectations) {
            String[] sides = expectation.split("=", 2);
            assertThat(findings.get(sides[0]))
                    .as("%s in %s", sides[0], findings)
                    .containsPattern("^ok .*" + Pattern.quote(sides[1]) + "\\b");
        }
    }

    /** Returns a PWM channel's enable, period and duty. */
    String waveform(int chip, int channel) throws IOException {
        String folder = "sys/class/pwm/pwmchip" + chip + "/pwm" + channel;
        return read(folder + "/enable") + " " + read(folder + "/period") + " " + read(folder + "/duty_cycle");
    }

    String read(String file) throws IOException {
        return Files.readString(root.resolve(file)).strip();
    }

    void link(String from, String to) throws IOException {
        Path parent = Files.createDirectories(root.resolve(from).getParent());
        Files.createSymbolicLink(root.resolve(from), parent.relativize(root.resolve(to)));
    }

    private String entry(String index, String device, String child) throws IOException {
        String entry = folder(device) + "/" + child;
        link(entry + "/device", folder(device));
        link("sys/" + index + "/" + Path.of(child).getFileName(), entry);
        return entry;
    }

    private static String folder(String device) {
        return "sys/devices/platform/" + device;
    }

    private void attributes(String folder, Map<String, Object> values) throws IOException {
        for (Map.Entry<String, Object> value : values.entrySet()) {
            write(folder + "/" + value.getKey(), value.getValue() + "\n");
        }
    }

    void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text);
    }

    @Override
    public void close() {
        unit.close();
    }
}
