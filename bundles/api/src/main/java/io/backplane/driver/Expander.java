package io.backplane.driver;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.Subscription;
import io.backplane.setting.Setting;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * What GPIO expanders have in common: groups of lines, and edges from an interrupt line. A driver adds the chip's
 * registers, in terms of masks in which bit {@code n} is line {@code n}, and gets one call at a time.
 */
@ConsumerType
public abstract class Expander implements Device, GpioBank {
    /** The line that the chip pulls low when an input changes. */
    public static final Setting<String> INTERRUPT = Setting.port(
                    "interrupt", GpioLine.class, "The line wired to the chip's INT pin; needed only for edge events")
            .optional();

    /** Another chip on the same wire may hold INT low for good. */
    private static final int MAX_READS_PER_INTERRUPT = 4;

    private static final GpioConfig PULLED_UP =
            new GpioConfig(GpioConfig.Mode.INPUT, GpioConfig.Bias.PULL_UP, Duration.ZERO);

    private final @Nullable GpioLine interrupt;
    private final Timebase time;
    private final int[] groupOf;
    private final @Nullable EdgeListener[] listeners;
    private @Nullable Subscription interrupts;
    private int outputs;
    private int watched;
    private int lastPins;

    /**
     * Starts with none of {@code count} lines taken, for a device that declared {@link #INTERRUPT}.
     *
     * @param count 1 to 32, the width of a mask
     */
    protected Expander(DeviceContext context, int count) {
        if (count < 1 || count > Integer.SIZE) {
            throw new IllegalArgumentException("an expander has 1 to 32 lines, not " + count);
        }
        this.interrupt = context.findPort(INTERRUPT, GpioLine.class).orElse(null);
        this.time = context.time();
        this.groupOf = new int[count];
        this.listeners = new EdgeListener[count];
    }

    /** Sets lines up without a glitch, and without disturbing those that are already so. */
    protected abstract void setUp(int mask, GpioConfig config, int levels);

    /** Drives outputs. */
    protected abstract void drive(int mask, int levels);

    /** Reads all the pins, which also clears the chip's interrupt. */
    protected abstract int readPins();

    /** Makes the chip interrupt when one of these lines changes, if it does not do so for all. */
    protected void watch(int mask) {}

    /** Reads all the pins for a purpose of the driver's own, and reports the edges that the read would swallow. */
    protected final synchronized int samplePins() {
        return sample(time.nanoTime());
    }

    @Override
    public final Port port(String name) {
        return name.equals(GpioBank.PORT) ? this : line(Integer.parseInt(name));
    }

    @Override
    public final synchronized void configure(int[] lines, GpioConfig config, long levels) {
        int mask = maskOf(lines);
        for (int line : lines) {
            if (groupOf[line] != 0 && groupOf[line] != mask) {
                throw new HardwareException(Kind.BUSY, "line " + line + " is part of another group; release that");
            }
        }
        if (!config.debounce().isZero()) {
            throw new HardwareException(Kind.UNSUPPORTED, "an expander cannot debounce; leave debounce out");
        }
        setUp(mask, config, spread(lines, levels));
        outputs = config.isOutput() ? outputs | mask : outputs & ~mask;
        for (int line : lines) {
            groupOf[line] = mask;
        }
    }

    @Override
    public final synchronized long get(int[] lines) {
        taken(lines);
        int pins = sample(time.nanoTime());
        long levels = 0;
        for (int i = 0; i < lines.length; i++) {
            levels |= (long) ((pins >> lines[i]) & 1) << i;
        }
        return levels;
    }

    @Override
    public final synchronized void set(int[] lines, long levels) {
        int mask = taken(lines);
        if ((mask & ~outputs) != 0) {
            throw new HardwareException(Kind.INVALID, "line " + lines[0] + " is an input");
        }
        drive(mask, spread(lines, levels));
    }

    @Override
    public final synchronized void release(int[] lines) {
        int mask = maskOf(lines);
        if (groupOf[lines[0]] == mask) {
            watched &= ~mask;
            for (int line : lines) {
                groupOf[line] = 0;
            }
        }
    }

    @Override
    public final void release(String name) {
        if (!name.equals(GpioBank.PORT)) {
            release(new int[] {Integer.parseInt(name)});
        }
    }

    @Override
    public final synchronized Subscription listen(int line, EdgeListener listener) {
        int mask = taken(new int[] {line});
        if ((mask & outputs) != 0) {
            throw new HardwareException(Kind.INVALID, "line " + line + " is an output");
        }
        if (interrupt == null) {
            throw new HardwareException(
                    Kind.UNSUPPORTED, "edge events need the expander's INT pin; name its line in 'interrupt'");
        }
        if (interrupts == null) {
            pullUp(interrupt);
            interrupts = interrupt.listen((level, nanoTime, lost) -> interrupted(level, nanoTime));
        }
        watch(mask);
        sample(time.nanoTime());
        listeners[line] = listener;
        watched |= mask;
        return () -> unwatch(mask);
    }

    @Override
    public final synchronized void close() {
        watched = 0;
        if (interrupts != null) {
            interrupts.close();
            interrupts = null;
        }
    }

    /** INT is open-drain on many expanders, and would float. A line that has no bias needs a resistor on the board. */
    private static void pullUp(GpioLine line) {
        try {
            line.configure(PULLED_UP, false);
        } catch (HardwareException e) {
            if (e.kind() != Kind.UNSUPPORTED) {
                throw e;
            }
            line.configure(GpioConfig.INPUT, false);
        }
    }

    private synchronized void unwatch(int mask) {
        watched &= ~mask;
    }

    /** INT is a level: if a read fails, or an input changes during it, the pin stays low and no new edge comes. */
    private synchronized void interrupted(boolean level, long nanoTime) {
        if (level || interrupts == null || interrupt == null) {
            return;
        }
        for (int read = 1; read <= MAX_READS_PER_INTERRUPT; read++) {
            try {
                sample(read == 1 ? nanoTime : time.nanoTime());
                if (interrupt.isHigh()) {
                    return;
                }
            } catch (HardwareException e) {
                if (read == MAX_READS_PER_INTERRUPT) {
                    throw e;
                }
            }
        }
    }

    /** Any read clears the interrupt, so every read has to report what changed. */
    private int sample(long nanoTime) {
        int pins = readPins();
        int changed = (pins ^ lastPins) & watched;
        lastPins = pins;
        for (; changed != 0; changed &= changed - 1) {
            int line = Integer.numberOfTrailingZeros(changed);
            Objects.requireNonNull(listeners[line]).edge(((pins >> line) & 1) != 0, nanoTime, 0);
        }
        return pins;
    }

    private int taken(int[] lines) {
        int mask = maskOf(lines);
        if (groupOf[lines[0]] != mask) {
            throw new HardwareException(Kind.INVALID, "configure lines " + Arrays.toString(lines) + " first");
        }
        return mask;
    }

    private int maskOf(int[] lines) {
        int mask = 0;
        for (int line : lines) {
            mask |= line >= 0 && line < groupOf.length ? 1 << line : 0;
        }
        if (mask == 0 || Integer.bitCount(mask) != lines.length) {
            throw new HardwareException(
                    Kind.INVALID, Arrays.toString(lines) + " are not distinct lines from 0 to " + (groupOf.length - 1));
        }
        return mask;
    }

    private static int spread(int[] lines, long levels) {
        int bits = 0;
        for (int i = 0; i < lines.length; i++) {
            bits |= (int) ((levels >> i) & 1) << lines[i];
        }
        return bits;
    }
}
