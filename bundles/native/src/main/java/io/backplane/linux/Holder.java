package io.backplane.linux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The process in which the Debian package keeps copies of output lines and watchdogs, so that they outlast this one.
 * Control never depends on it: if it fails, a descriptor merely ends with the process. Thread-safe.
 */
public final class Holder implements AutoCloseable {
    /** What the holder does with a descriptor once this process has ended. */
    enum Kind {
        PARKED,
        DRIVEN,
        WATCHDOG
    }

    private record Copy(String key, Kind kind) {}

    private static final String SOCKET = "/run/backplane-holder.sock";
    private static final Duration BACK_OFF = Duration.ofSeconds(5);

    private final Path socket;
    private final Kind outputs;
    private final Map<Integer, Copy> copies = new ConcurrentHashMap<>();
    private @Nullable HolderLink link;
    private long nextTry = System.nanoTime();
    private boolean parked;

    Holder(Path socket, boolean onlySafeValues) {
        this.socket = socket;
        this.outputs = onlySafeValues ? Kind.PARKED : Kind.DRIVEN;
    }

    /**
     * Has the host's kernel use the machine's holder, if there is one that this user may reach.
     *
     * @param onlySafeValues whether this process takes outputs only to set them safe
     */
    public static Optional<Holder> of(Host host, boolean onlySafeValues) {
        Optional<Holder> holder =
                Optional.of(host.path(SOCKET)).filter(Files::isWritable).map(file -> new Holder(file, onlySafeValues));
        holder.ifPresent(Jna::useHolder);
        return holder;
    }

    /** Says that the outputs are at their safe values. From now on the holder keeps a line that is closed here. */
    public synchronized void park() {
        parked = true;
        nextTry = System.nanoTime();
    }

    synchronized void keepOutput(String key, int fd) {
        keep(fd, new Copy(key, outputs));
    }

    synchronized void keepWatchdog(String key, int fd) {
        keep(fd, new Copy(key, Kind.WATCHDOG));
    }

    private void keep(int fd, Copy copy) {
        copies.put(fd, copy);
        ask(fd, request(copy));
    }

    /** Has the holder close its copy of a descriptor, if it has one and that is not to be parked. */
    void forget(int fd) {
        // Closing any other descriptor must not wait for the holder.
        Copy copy = copies.get(fd);
        if (copy != null) {
            forget(fd, copy);
        }
    }

    private synchronized void forget(int fd, Copy copy) {
        copies.remove(fd);
        if (parked && copy.kind != Kind.WATCHDOG) {
            ask(fd, request(new Copy(copy.key, Kind.PARKED)));
        } else {
            // A copy of a watchdog that stayed behind would undo its disarming.
            nextTry = copy.kind == Kind.WATCHDOG ? System.nanoTime() : nextTry;
            ask(-1, "drop", copy.key);
        }
    }

    /** Returns a descriptor for what an earlier process has left, or -1. */
    synchronized int borrow(String key) {
        return ask(-1, "lend", key).fd();
    }

    /** Frees some of what earlier processes have left. */
    synchronized void drop(Predicate<String> keys) {
        ask(-1, "keys").words().stream().filter(keys).forEach(key -> ask(-1, "drop", key));
    }

    private static String[] request(Copy copy) {
        return new String[] {"keep", copy.key, copy.kind.name().toLowerCase(Locale.ROOT)};
    }

    private HolderLink.Reply ask(int fd, String... words) {
        // A link that fails may only be to a holder that has since been restarted.
        for (int tries = link == null ? 1 : 2; tries > 0 && System.nanoTime() - nextTry >= 0; tries--) {
            try {
                return connected().ask(fd, words);
            } catch (IOException e) {
                close();
                if (tries == 1 || e instanceof HolderLink.Silence) {
                    nextTry = System.nanoTime() + BACK_OFF.toNanos();
                    LoggerFactory.getLogger(Holder.class)
                            .warn(
                                    "Output lines may not outlast this process. The holder at {}: {}",
                                    socket,
                                    e.getMessage());
                }
            }
        }
        return new HolderLink.Reply(List.of(), -1);
    }

    private HolderLink connected() throws IOException {
        HolderLink open = link;
        if (open == null) {
            open = new HolderLink(socket);
            link = open;
            for (Map.Entry<Integer, Copy> copy : copies.entrySet()) {
                open.ask(copy.getKey(), request(copy.getValue()));
            }
        }
        return open;
    }

    /** Leaves what the holder has to the next process or framework. */
    @Override
    public synchronized void close() {
        if (link != null) {
            link.close();
            link = null;
        }
    }
}
