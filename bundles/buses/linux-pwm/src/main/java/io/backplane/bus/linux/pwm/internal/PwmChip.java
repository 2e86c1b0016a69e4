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
import java.util.stream.IntStream;

/** The channels of one chip. One that runs is never unexported, since that may stop a waveform that was left as the safe one. */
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
        return channels.computeIfAbsent(name, key -> new SysfsChannel(host, export(number), new Group(number)));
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

    private final class Group implements SysfsChannel.Partners {
        private final int number;

        Group(int number) {
            this.number = number;
        }

        @Override
        public void check(long period) {
            int[] running = differing(period, "1");
            if (running.length > 0) {
                int other = running[0];
                throw new HardwareException(
                        Kind.INVALID,
                        "channels " + number + " and " + other + " of " + chip + " share their period, and " + other
                                + " runs at " + attribute(other, "period") + " ns, not " + period
                                + "; give both one frequency, or stop it by writing 0 to "
                                + folder(other).resolve("enable"));
            }
        }

        /** Many kernels hold the AM335x's pairs to the period of a stopped channel, until that is unexported. */
        @Override
        public boolean forgetOtherThan(long period) {
            int[] stopped = differing(period, "0");
            for (int other : stopped) {
                try {
                    // The duty outlasts the export, and would be in the way of a shorter period.
                    Attribute.write(host, folder(other).resolve("duty_cycle"), "0");
                    Attribute.write(host, chip.folder().resolve("unexport"), Integer.toString(other));
                } catch (HardwareException e) {
                    throw new HardwareException(
                            Kind.INVALID,
                            "channel " + number + " of " + chip + " cannot have another period until channel " + other
                                    + " is unexported: " + e.getMessage(),
                            e);
                }
                SysfsChannel open = channels.get(Integer.toString(other));
                if (open != null) {
                    export(other);
                    open.reopen();
                }
            }
            return stopped.length > 0;
        }

        /** Returns the partners that have another period, and that value of {@code enable}. */
        private int[] differing(long period, String enable) {
            int first = number - number % groupSize;
            return IntStream.range(first, first + groupSize)
                    .filter(other -> other != number
                            && attribute(other, "enable").equals(enable)
                            && !List.of("0", Long.toString(period)).contains(attribute(other, "period")))
                    .toArray();
        }

        private String attribute(int channel, String name) {
            return Attribute.find(folder(channel).resolve(name)).orElse("");
        }
    }
}
