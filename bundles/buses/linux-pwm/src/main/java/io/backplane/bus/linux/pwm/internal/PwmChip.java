package io.backplane.bus.linux.pwm.internal;

import io.backplane.driver.Device;
import io.backplane.driver.Timebase;
import io.backplane.linux.Access;
import io.backplane.linux.Attribute;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The channels of one chip. Nothing is ever unexported, since that may stop a waveform that was left as the safe one. */
final class PwmChip implements Device {
    private final Host host;
    private final Node chip;
    private final int groupSize;
    private final Timebase time;
    private final Map<String, SysfsChannel> channels = new HashMap<>();

    PwmChip(Host host, Node chip, int groupSize, Timebase time) {
        this.host = host;
        this.chip = chip;
        this.groupSize = groupSize;
        this.time = time;
    }

    @Override
    public Port port(String name) {
        int number = Integer.parseInt(name);
        return channels.computeIfAbsent(
                name, key -> new SysfsChannel(host, export(number), period -> checkGroup(number, period)));
    }

    @Override
    public void release(String name) {
        Optional.ofNullable(channels.remove(name)).ifPresent(SysfsChannel::close);
    }

    @Override
    public void close() {
        channels.values().forEach(SysfsChannel::close);
        channels.clear();
    }

    private Path export(int number) {
        if (!Files.exists(folder(number))) {
            int count = Attribute.findCount(chip.folder().resolve("npwm")).orElse(Integer.MAX_VALUE);
            if (number >= count) {
                throw new HardwareException(
                        Kind.INVALID, chip + " has channels 0 to " + (count - 1) + ", not " + number);
            }
            try {
                Attribute.write(host, chip.folder().resolve("export"), Integer.toString(number));
            } catch (HardwareException e) {
                throw e.errno() != Errno.EBUSY
                        ? e
                        : Errno.failure(
                                Errno.EBUSY,
                                "channel " + number + " of " + chip
                                        + " belongs to a kernel driver; /sys/kernel/debug/pwm names it");
            }
        }
        Path folder = folder(number);
        for (String attribute : List.of("period", "duty_cycle", "enable")) {
            Access.awaitWritable(host, folder.resolve(attribute), time);
        }
        return folder;
    }

    /** BeagleBoard's kernels name a channel after its chip too. */
    private Path folder(int number) {
        Path qualified = chip.folder().resolve(chip.name().replace("pwmchip", "pwm-") + ":" + number);
        return Files.exists(qualified) ? qualified : chip.folder().resolve("pwm" + number);
    }

    private void checkGroup(int number, long period) {
        int first = number - number % groupSize;
        for (int other = first; other < first + groupSize; other++) {
            Path folder = folder(other);
            if (other == number || !Attribute.find(folder.resolve("enable")).equals(Optional.of("1"))) {
                continue;
            }
            String theirs = Attribute.read(host, folder.resolve("period"));
            if (!theirs.equals(Long.toString(period))) {
                throw new HardwareException(
                        Kind.INVALID,
                        "channels " + number + " and " + other + " of " + chip + " share their period, and " + other
                                + " runs at " + theirs + " ns, not " + period
                                + "; give both one frequency, or stop it by writing 0 to " + folder.resolve("enable"));
            }
        }
    }
}
