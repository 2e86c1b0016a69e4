package io.backplane.bus.linux.gpio.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioConfig.Mode;
import io.backplane.driver.Timebase;
import io.backplane.linux.Access;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.linux.Waiter;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An exported line. The kernel keeps it as it is with or without a process, so a successor reads what it finds. */
final class SysfsLine implements Group {
    /** How often a line without an interrupt is looked at. */
    private static final long SAMPLE_NANOS = 5_000_000;

    private static final long UNHEARD = -1;

    private final Host host;
    private final Path folder;
    private final Timebase time;
    private final Runnable unexport;
    private final Attribute value;
    private GpioConfig config = GpioConfig.INPUT;
    private @Nullable Attribute direction;
    private @Nullable Watch watch;

    /** The level that a predecessor's listener last heard of. */
    private long inheritedLevel = UNHEARD;

    private volatile @Nullable EdgeListener listener;
    private boolean listenedTo;

    private record Watch(EdgeThread thread, Debouncer debouncer, Attribute input) {}

    private SysfsLine(Host host, Path folder, Timebase time, Runnable unexport) {
        this.host = host;
        this.folder = folder;
        this.time = time;
        this.unexport = unexport;
        this.value = new Attribute(host, folder.resolve("value"), Kernel.O_RDWR);
    }

    static SysfsLine open(Host host, Path folder, Timebase time, Runnable unexport, GpioConfig config, long level) {
        SysfsLine line = new SysfsLine(host, folder, time, unexport);
        host.keeper().adopt(folder.toString()).ifPresent(kept -> {
            line.inheritedLevel = kept.notes().get(0);
            host.kernel().close(kept.fd());
        });
        try {
            line.configure(config, level);
            return line;
        } catch (HardwareException e) {
            line.close();
            throw e;
        }
    }

    static void check(GpioConfig config) {
        if (config.bias() != GpioConfig.Bias.AS_IS) {
            throw new HardwareException(
                    Kind.UNSUPPORTED, "sysfs GPIO cannot set a bias; set it in the device tree, or fit a resistor");
        }
    }

    @Override
    public void configure(GpioConfig wanted, long levels) {
        check(wanted);
        stopWatching();
        ensure("active_low", "0");
        if (wanted.isOutput()) {
            // The kernel refuses to drive a line that serves as an interrupt.
            ensure("edge", "none");
        }
        config = wanted;
        boolean driven = Attribute.read(host, folder.resolve("direction")).equals("out");
        if (!wanted.isOutput()) {
            ensure("direction", "in");
            if (listener != null || !wanted.debounce().isZero()) {
                startWatching(UNHEARD);
            }
        } else if (wanted.mode() == Mode.PUSH_PULL && !driven) {
            // "out" would drive the line low first.
            Attribute.write(host, folder.resolve("direction"), (levels & 1) != 0 ? "high" : "low");
        } else {
            set(levels);
        }
    }

    @Override
    public long get() {
        return watch != null && !config.debounce().isZero()
                ? (watch.debouncer().level() ? 1 : 0)
                : value.readNumber() & 1;
    }

    @Override
    public void set(long levels) {
        boolean high = (levels & 1) != 0;
        if (config.mode() == Mode.PUSH_PULL) {
            value.write(high ? 1 : 0);
            return;
        }
        if (direction == null) {
            direction = new Attribute(host, folder.resolve("direction"), Kernel.O_WRONLY);
        }
        // Sysfs has no open drain or open source, so the line lets go by becoming an input.
        direction.write(high == (config.mode() == Mode.OPEN_DRAIN) ? "in" : high ? "high" : "low");
    }

    @Override
    public Subscription listen(EdgeListener next) {
        listener = next;
        listenedTo = true;
        if (watch == null || inheritedLevel != UNHEARD) {
            stopWatching();
            startWatching(inheritedLevel);
            inheritedLevel = UNHEARD;
        }
        return () -> {
            if (next.equals(listener)) {
                listener = null;
            }
        };
    }

    @Override
    public void release() {
        close();
        unexport.run();
    }

    /** The kept descriptor only carries the note, and marks the line as ours. */
    @Override
    public void handOver() {
        Watch last = watch;
        close();
        int fd = host.kernel().open(folder.resolve("value"), Kernel.O_RDONLY);
        if (fd >= 0) {
            long heard = last == null || !listenedTo
                    ? inheritedLevel
                    : last.debouncer().level() ? 1 : 0;
            host.keeper().keep(folder.toString(), fd, List.of(heard));
        }
    }

    private void close() {
        stopWatching();
        value.close();
        if (direction != null) {
            direction.close();
        }
    }

    private void startWatching(long lastHeard) {
        boolean interrupts = Files.exists(folder.resolve("edge"));
        ensure("edge", "both");
        Attribute input = new Attribute(host, folder.resolve("value"), Kernel.O_RDONLY);
        try {
            boolean level = input.readNumber() != 0;
            Debouncer debouncer =
                    new Debouncer(config.debounce(), lastHeard == UNHEARD ? level : lastHeard != 0, this::report);
            debouncer.sample(level, false, System.nanoTime());
            Waiter waiter = new Waiter(host.kernel(), input.fd(), Waiter.POLLPRI);
            watch = new Watch(
                    new EdgeThread(folder.toString(), waiter, same -> {
                        long due = debouncer.nanosUntilDue(System.nanoTime());
                        int events = waiter.await(interrupts ? due : Math.min(due, SAMPLE_NANOS));
                        if (!waiter.isCancelled()) {
                            debouncer.sample(input.readNumber() != 0, events != 0, System.nanoTime());
                        }
                    }),
                    debouncer,
                    input);
        } catch (HardwareException e) {
            input.close();
            throw e;
        }
    }

    private void report(boolean level, long nanoTime, int lost) {
        EdgeListener current = listener;
        if (current != null) {
            current.edge(level, nanoTime, lost);
        }
    }

    private void stopWatching() {
        if (watch != null) {
            watch.thread().close();
            watch.input().close();
            watch = null;
        }
    }

    /** Writes an attribute only if it exists and differs. */
    private void ensure(String attribute, String wanted) {
        Path file = folder.resolve(attribute);
        if (Attribute.find(file).filter(found -> !found.equals(wanted)).isPresent()) {
            Access.awaitWritable(host, file, time);
            Attribute.write(host, file, wanted);
        }
    }
}
