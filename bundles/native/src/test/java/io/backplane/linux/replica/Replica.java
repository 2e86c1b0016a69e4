package io.backplane.linux.replica;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.linux.Attribute;
import io.backplane.linux.Buffer;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.Unit;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import io.backplane.testkit.FakeTimebase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A machine made of plain files. System calls reach the real kernel unless a subclass plays a device driver. */
public class Replica implements Kernel {
    public final Path root;
    public final Host host;
    public final FakeTimebase time = new FakeTimebase();
    public final Map<String, Port> ports = new HashMap<>();

    /** Each write to an attribute, as {@code name=value}. */
    public final List<String> writes = new CopyOnWriteArrayList<>();

    /** The descriptors that are open, with their files. */
    public final Map<Integer, Path> open = new ConcurrentHashMap<>();

    /** The check of the device that was last started. */
    public Runnable check = () -> {};

    private final Kernel real = Host.linux();

    public Replica(Path root) {
        this.root = root;
        this.host = new Host(root, () -> this);
    }

    public final Path file(String name, String content) {
        try {
            Path file = host.path(name);
            Files.createDirectories(file.getParent());
            return Files.writeString(file, content + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public final String content(String name) {
        return Attribute.find(host.path(name)).orElseThrow();
    }

    public final void link(String name, String target) {
        try {
            Files.createDirectories(host.path(name).getParent());
            Files.createDirectories(host.path(target));
            Files.createSymbolicLink(host.path(name), host.path(target));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Adds a device under {@code /sys/devices/platform}, lists it in {@code directory}, and makes its node. */
    public final void device(String directory, String path) {
        String name = path.substring(path.lastIndexOf('/') + 1);
        link(directory + "/" + name, "/sys/devices/platform/" + path);
        file("/dev/" + name, "");
    }

    /** Parses settings that are written {@code key=value} or {@code key=one,two}. */
    public static Settings settings(Driver driver, String... pairs) {
        Map<String, Object> values = new HashMap<>();
        for (String pair : pairs) {
            String[] parts = pair.split("=", 2);
            values.put(parts[0], List.of(parts[1].split(",", -1)));
        }
        return driver.declare("").parse(values);
    }

    /** Returns the names of the ports that a driver lays out, with a sensor's unit after a space. */
    public static List<String> layOut(Driver driver, String... pairs) {
        List<String> names = new ArrayList<>();
        driver.layOut("", settings(driver, pairs), fake(Layout.class, (method, arguments) -> switch (method) {
            case "port", "value", "actuator", "binaryOutput" -> names.add((String) arguments[0]);
            case "sensor" ->
                names.add(arguments[0] + " " + (arguments[1] instanceof Unit unit ? unit.symbol() : arguments[1]));
            default -> throw new AssertionError("a backend has no use for " + method);
        }));
        return names;
    }

    /** Returns what a driver finds, a line for each finding. */
    public static String examine(Driver driver, String... pairs) {
        return driver.examine("", settings(driver, pairs)).stream()
                .map(finding -> finding.level() + " " + finding.message())
                .collect(Collectors.joining("\n"));
    }

    public final Device start(Driver driver, String... pairs) {
        layOut(driver, pairs);
        Settings settings = settings(driver, pairs);
        return driver.open(fake(DeviceContext.class, (method, arguments) -> switch (method) {
            case "name" -> "bus";
            case "driver" -> "";
            case "settings" -> settings;
            case "findPort" -> settings.find((Setting<?>) arguments[0]).map(name -> ports.get((String) name));
            case "startValue" -> arguments[1];
            case "time" -> time;
            case "verify" -> {
                check = (Runnable) arguments[0];
                yield null;
            }
            default -> throw new AssertionError("the kernel holds a backend's state, so it has no use for " + method);
        }));
    }

    /** Returns what answers the abstract methods of an interface by their names. */
    private static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> method.isDefault()
                        ? InvocationHandler.invokeDefault(proxy, method, arguments)
                        : answers.apply(method.getName(), arguments)));
    }

    /** Asserts that a call fails in a certain way, with all of some words in its message. */
    public static HardwareException fails(HardwareException.Kind kind, Runnable call, String... words) {
        HardwareException failure = org.junit.jupiter.api.Assertions.assertThrows(HardwareException.class, call::run);
        assertThat(failure.kind()).as(failure.getMessage()).isEqualTo(kind);
        Stream.of(words).forEach(word -> assertThat(failure.getMessage()).contains(word));
        return failure;
    }

    /** Returns the whole bytes that one call allocates, averaged over 10,000 calls after a first one. */
    public static long allocation(Runnable call) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        call.run();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 10_000; i++) {
            call.run();
        }
        return (threads.getCurrentThreadAllocatedBytes() - before) / 10_000;
    }

    /** Plays the kernel's side of a write to an attribute; returns 0 to let it through, or minus an error number. */
    protected int store(Path file, String value) {
        return 0;
    }

    @Override
    public int open(Path file, int flags) {
        return opened(real.open(file, flags), file);
    }

    @Override
    public int close(int fd) {
        assertThat(open.remove(fd)).as("descriptor %d is open", fd).isNotNull();
        return real.close(fd);
    }

    @Override
    public int ioctl(int fd, int request, long argument) {
        return real.ioctl(fd, request, argument);
    }

    @Override
    public int read(int fd, Buffer data, int length) {
        return real.read(fd, data, length);
    }

    @Override
    public int write(int fd, Buffer data, int length) {
        return real.write(fd, data, length);
    }

    @Override
    public int reread(int fd, Buffer data, int length) {
        return real.reread(fd, data, length);
    }

    @Override
    public int rewrite(int fd, Buffer data, int length) {
        String value = data.getString(0, length).strip();
        writes.add(open.get(fd).getFileName() + "=" + value);
        int refusal = store(open.get(fd), value);
        return refusal < 0 ? refusal : real.rewrite(fd, data, length);
    }

    @Override
    public int truncate(int fd, int length) {
        return real.truncate(fd, length);
    }

    @Override
    public int poll(Buffer descriptors, int count, int millis) {
        return real.poll(descriptors, count, millis);
    }

    @Override
    public int eventfd() {
        return opened(real.eventfd(), Path.of("eventfd"));
    }

    @Override
    public int lock(int fd) {
        return real.lock(fd);
    }

    @Override
    public long map(int fd, long offset, int length) {
        return real.map(fd, offset, length);
    }

    @Override
    public int unmap(long address, int length) {
        return real.unmap(address, length);
    }

    private int opened(int fd, Path file) {
        if (fd >= 0) {
            open.put(fd, file);
        }
        return fd;
    }
}
