package io.backplane.bus.linux.gpio.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Replica;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Plays the character devices of a Raspberry Pi 5, whose header chip may have any number. */
class FakeChips extends Replica {
    /** Each request and change of configuration. */
    final List<String> log = new ArrayList<>();

    final Map<Integer, List<Integer>> requests = new HashMap<>();
    boolean version2 = true;

    /** The longest debounce time that the chip takes, in microseconds. */
    int longestDebounce = Integer.MAX_VALUE;

    boolean quiet;
    int error;
    int calls;
    volatile long levels;
    private final Deque<long[]> edges = new ArrayDeque<>();
    private final String header;

    FakeChips(Path root, int number) {
        super(root);
        header = "gpiochip" + number;
        device("/sys/bus/gpio/devices", "1f000d0000.gpio/" + header);
        device("/sys/bus/gpio/devices", "107d508500.gpio/gpiochip1");
    }

    /** Queues an edge on the only request. Odd ones rise, and each is stamped with its number in microseconds. */
    synchronized void edge(int sequence) {
        edge(sequence, sequence * 1000L);
    }

    synchronized void edge(int sequence, long nanoTime) {
        levels = sequence % 2;
        edges.add(new long[] {nanoTime, 2 - sequence % 2, sequence});
        Buffer one = new Buffer(8);
        one.putLong(0, 1);
        write(requests.keySet().iterator().next(), one, 8);
    }

    @Override
    public synchronized int read(int fd, Buffer data, int length) {
        super.read(fd, data, 8);
        int at = 0;
        for (; !edges.isEmpty(); at += GpioV2.EVENT_SIZE) {
            long[] edge = edges.remove();
            data.putLong(at, edge[0]);
            data.putInt(at + GpioV2.EVENT_ID, (int) edge[1]);
            data.putInt(at + GpioV2.EVENT_SEQUENCE, (int) edge[2]);
        }
        return at;
    }

    @Override
    public synchronized int close(int fd) {
        if (requests.remove(fd) != null) {
            log.add("close");
        }
        return super.close(fd);
    }

    @Override
    public int ioctl(int fd, int request, long argument) {
        calls++;
        if (quiet) {
            return 0;
        }
        Buffer data = Buffer.at(argument, request >> 16 & 0x3FFF);
        if (request == GpioV2.GPIO_GET_CHIPINFO_IOCTL) {
            put(data, GpioV2.CHIP_LABEL, open.get(fd).endsWith(header) ? "pinctrl-rp1" : "gpio-brcmstb");
            data.putInt(GpioV2.CHIP_LINES, 54);
        } else if (!version2) {
            return -Errno.EINVAL;
        } else if (request == GpioV2.GPIO_V2_GET_LINEINFO_IOCTL) {
            data.putLong(GpioV2.INFO_FLAGS, data.getInt(GpioV2.INFO_OFFSET) == 8 ? 1 : 0);
            put(
                    data,
                    GpioV2.INFO_NAME,
                    data.getInt(GpioV2.INFO_OFFSET) == 17 && open.get(fd).endsWith(header) ? "RELAY" : "");
            put(data, GpioV2.INFO_CONSUMER, "spi0 CS0");
        } else if (error != 0) {
            return -error;
        } else if (refusesDebounce(request, data)) {
            log.add("refused");
            return -Errno.EINVAL;
        } else if (request == GpioV2.GPIO_V2_GET_LINE_IOCTL) {
            return request(data);
        } else if (request == GpioV2.GPIO_V2_LINE_SET_CONFIG_IOCTL) {
            log.add("config " + config(data, 0));
        } else if (request == GpioV2.GPIO_V2_LINE_SET_VALUES_IOCTL) {
            levels = data.getLong(0) & data.getLong(GpioV2.VALUES_MASK);
        } else {
            data.putLong(0, levels);
        }
        return 0;
    }

    private boolean refusesDebounce(int request, Buffer data) {
        int at = request == GpioV2.GPIO_V2_GET_LINE_IOCTL ? GpioV2.REQUEST_CONFIG : 0;
        return (at != 0 || request == GpioV2.GPIO_V2_LINE_SET_CONFIG_IOCTL)
                && data.getInt(at + GpioV2.CONFIG_ATTRIBUTE_ID) == GpioV2.GPIO_V2_LINE_ATTR_ID_DEBOUNCE
                && data.getInt(at + GpioV2.CONFIG_ATTRIBUTE_VALUE) > longestDebounce;
    }

    private int request(Buffer data) {
        List<Integer> lines = IntStream.range(0, data.getInt(GpioV2.REQUEST_LINE_COUNT))
                .mapToObj(i -> data.getInt(4 * i))
                .toList();
        if (lines.contains(8)
                || requests.values().stream().flatMap(List::stream).anyMatch(lines::contains)) {
            return -Errno.EBUSY;
        }
        int fd = eventfd();
        requests.put(fd, lines);
        data.putInt(GpioV2.REQUEST_FD, fd);
        log.add("request " + lines + " " + config(data, GpioV2.REQUEST_CONFIG));
        return 0;
    }

    private String config(Buffer data, int at) {
        if (data.getInt(at + GpioV2.CONFIG_ATTRIBUTE_COUNT) == 0) {
            assertThat(data.getLong(at + GpioV2.CONFIG_ATTRIBUTE_ID) | data.getLong(at + GpioV2.CONFIG_ATTRIBUTE_MASK))
                    .as("an unused attribute, which the kernel refuses")
                    .isZero();
            return Long.toHexString(data.getLong(at));
        }
        long value = data.getLong(at + GpioV2.CONFIG_ATTRIBUTE_VALUE);
        boolean output = data.getInt(at + GpioV2.CONFIG_ATTRIBUTE_ID) == GpioV2.GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
        if (output) {
            levels = value & data.getLong(at + GpioV2.CONFIG_ATTRIBUTE_MASK);
        }
        return Long.toHexString(data.getLong(at)) + (output ? " levels " : " debounce ") + value;
    }

    private static void put(Buffer data, int at, String text) {
        data.put(at, text.getBytes(UTF_8), 0, text.length());
    }
}
