package io.backplane.bus.linux.gpio.internal;

import static io.backplane.bus.linux.gpio.internal.GpioV2.BOTH_EDGES;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.bus.GpioConfig;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Keeper;
import io.backplane.linux.Kernel;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One line request. Once edge detection is on it stays on, so that the kernel queues the edges that come during a swap.
 */
final class LineRequest implements Group {
    private static final byte[] CONSUMER = "backplane".getBytes(UTF_8);

    /** No flag of the kernel's. It ends edge detection before it finds that it must refuse a configuration. */
    private static final int IN_DOUBT = 1 << 30;

    private final Host host;
    private final Kernel kernel;
    private final CharacterChip chip;
    private final int[] lines;
    private final long mask;
    private final Buffer values = new Buffer(GpioV2.VALUES_SIZE);
    private int fd = -1;
    private int flags;
    private int debounceMicros;
    private boolean gone;
    private @Nullable EdgeQueue edges;

    LineRequest(Host host, CharacterChip chip, int[] lines) {
        this.host = host;
        this.kernel = host.kernel();
        this.chip = chip;
        this.lines = lines;
        this.mask = -1L >>> (Long.SIZE - lines.length);
        values.putLong(GpioV2.VALUES_MASK, mask);
    }

    /** The level is part of the request, so an output never shows the other one. */
    void open(GpioConfig config, long levels) {
        Buffer request = new Buffer(GpioV2.REQUEST_SIZE);
        for (int i = 0; i < lines.length; i++) {
            request.putInt(i * Integer.BYTES, lines[i]);
        }
        request.put(GpioV2.REQUEST_CONSUMER, CONSUMER, 0, CONSUMER.length);
        request.putInt(GpioV2.REQUEST_LINE_COUNT, lines.length);
        request.putInt(GpioV2.REQUEST_QUEUE_LENGTH, EdgeQueue.LENGTH);
        flags = flagsFor(config);
        debounceMicros = micros(config);
        describe(request, GpioV2.REQUEST_CONFIG, flags, debounceMicros, levels);
        check(chip.request(lines, request), "cannot take");
        fd = request.getInt(GpioV2.REQUEST_FD);
    }

    /** The notes are the flags, the debounce time, and then those of the edge queue if there was one. */
    void adopt(Keeper.Kept kept, GpioConfig config, long levels) {
        List<Long> notes = kept.notes();
        fd = kept.fd();
        flags = notes.get(0).intValue();
        debounceMicros = notes.get(1).intValue();
        if (notes.size() > 2) {
            edges = new EdgeQueue(kernel, fd, toString(), notes.subList(2, notes.size()));
        }
        try {
            configure(config, levels);
        } catch (HardwareException e) {
            handOver();
            throw e;
        }
    }

    @Override
    public void configure(GpioConfig config, long levels) {
        int wanted = flagsFor(config);
        int micros = micros(config);
        if (wanted != flags || micros != debounceMicros) {
            reconfigure(wanted, micros, levels, "cannot configure");
        } else if (config.isOutput()) {
            set(levels);
        }
    }

    @Override
    public long get() {
        check(kernel.ioctl(fd, GpioV2.GPIO_V2_LINE_GET_VALUES_IOCTL, values), "cannot read");
        return values.getLong(0) & mask;
    }

    @Override
    public void set(long levels) {
        values.putLong(0, levels);
        check(kernel.ioctl(fd, GpioV2.GPIO_V2_LINE_SET_VALUES_IOCTL, values), "cannot set");
    }

    @Override
    public Subscription listen(EdgeListener listener) {
        return edges().listen(listener);
    }

    /** Turns edge detection on. */
    EdgeQueue edges() {
        if ((flags & (BOTH_EDGES | IN_DOUBT)) != BOTH_EDGES) {
            reconfigure((flags & ~IN_DOUBT) | BOTH_EDGES, debounceMicros, 0, "cannot report the edges of");
        }
        if (edges == null) {
            edges = new EdgeQueue(kernel, fd, toString(), List.of());
        }
        return edges;
    }

    /** Leaves the level that was last reported for a successor. */
    void bequeath(@Nullable Boolean level) {
        if (edges != null) {
            edges.bequeath(level);
        }
    }

    @Override
    public void release() {
        if (edges != null) {
            edges.stop();
        }
        kernel.close(fd);
    }

    @Override
    public void handOver() {
        if (gone || (edges != null && edges.isGone())) {
            release();
            return;
        }
        List<Long> notes = new ArrayList<>(List.of((long) flags, (long) debounceMicros));
        if (edges != null) {
            notes.addAll(edges.handOver());
        }
        host.keeper().keep(chip.key(lines), fd, notes);
    }

    @Override
    public String toString() {
        return LinuxBank.describe(lines) + " of " + chip;
    }

    /** Some kernels mishandle edges that are turned on after debouncing, so a debounced line has them at once. */
    private int flagsFor(GpioConfig config) {
        boolean detect = !config.isOutput()
                && lines.length == 1
                && ((flags & BOTH_EDGES) != 0 || !config.debounce().isZero());
        return GpioV2.flags(config) | (detect ? BOTH_EDGES : 0);
    }

    private void reconfigure(int wanted, int micros, long levels, String action) {
        Buffer config = new Buffer(GpioV2.CONFIG_SIZE);
        describe(config, 0, wanted, micros, levels);
        flags |= IN_DOUBT;
        check(kernel.ioctl(fd, GpioV2.GPIO_V2_LINE_SET_CONFIG_IOCTL, config), action);
        flags = wanted;
        debounceMicros = micros;
    }

    private void describe(Buffer config, int at, int wanted, int micros, long levels) {
        config.putLong(at, wanted);
        boolean output = (wanted & GpioV2.GPIO_V2_LINE_FLAG_OUTPUT) != 0;
        if (!output && micros == 0 && debounceMicros == 0) {
            // Where a bank has one debounce time, zero ends it for all lines. An unused attribute must be all zeros.
            return;
        }
        config.putInt(at + GpioV2.CONFIG_ATTRIBUTE_COUNT, 1);
        config.putLong(at + GpioV2.CONFIG_ATTRIBUTE_MASK, mask);
        if (output) {
            config.putInt(at + GpioV2.CONFIG_ATTRIBUTE_ID, GpioV2.GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES);
            config.putLong(at + GpioV2.CONFIG_ATTRIBUTE_VALUE, levels);
        } else {
            config.putInt(at + GpioV2.CONFIG_ATTRIBUTE_ID, GpioV2.GPIO_V2_LINE_ATTR_ID_DEBOUNCE);
            config.putInt(at + GpioV2.CONFIG_ATTRIBUTE_VALUE, micros);
        }
    }

    private void check(int result, String action) {
        if (result == -Errno.ENXIO) {
            throw Errno.failure(
                    Kind.UNSUPPORTED,
                    -result,
                    action + " " + this + ": edges and debouncing need an interrupt, and it has none");
        }
        gone |= result == -Errno.ENODEV;
        Errno.check(result, action, this);
    }

    private static int micros(GpioConfig config) {
        if (config.debounce().toSeconds() >= 1800) {
            throw new HardwareException(Kind.INVALID, "the debounce time must be under 30 min");
        }
        return (int) ((config.debounce().toNanos() + 999) / 1000);
    }
}
