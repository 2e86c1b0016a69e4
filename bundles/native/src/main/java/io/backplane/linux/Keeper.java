package io.backplane.linux;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds descriptors between a backend's close and its successor's open. One that nobody adopts is closed after a grace
 * period. It holds only numbers and text, so it pins no bundle. Thread-safe.
 */
public final class Keeper {
    /** A descriptor with its last owner's notes. Later versions of that backend must be able to read them. */
    public record Kept(int fd, List<Long> notes) {
        public Kept {
            notes = List.copyOf(notes);
        }
    }

    private record Entry(Kept kept, long deadline) {}

    private final IntConsumer closer;
    private final Duration grace;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private boolean sweeping;
    private boolean closed;

    Keeper(IntConsumer closer, Duration grace) {
        this.closer = closer;
        this.grace = grace;
    }

    /** Takes over a descriptor. {@code key} names what it is open on. */
    public void keep(String key, int fd, List<Long> notes) {
        Entry entry = new Entry(new Kept(fd, notes), System.nanoTime() + grace.toNanos());
        Entry surplus = entry;
        synchronized (this) {
            if (!closed) {
                surplus = entries.remove(key);
                entries.put(key, entry);
                if (!sweeping) {
                    sweeping = true;
                    Threads.start("backplane-keeper", this::sweep);
                }
            }
        }
        if (surplus != null) {
            closer.accept(surplus.kept().fd());
        }
    }

    /** Hands over the descriptor that waits under a key, if one does. */
    public synchronized Optional<Kept> adopt(String key) {
        Entry entry = entries.remove(key);
        if (entries.isEmpty()) {
            notifyAll();
        }
        return Optional.ofNullable(entry).map(Entry::kept);
    }

    /** Closes the descriptors whose keys match, without waiting for the grace period. */
    public void discard(Predicate<String> keys) {
        List<String> waiting;
        synchronized (this) {
            waiting = List.copyOf(entries.keySet());
        }
        waiting.stream().filter(keys).forEach(key -> adopt(key).ifPresent(kept -> closer.accept(kept.fd())));
    }

    /** Closes every descriptor, and any that comes later. */
    public void close() {
        synchronized (this) {
            closed = true;
        }
        discard(key -> true);
    }

    /** Closing a serial port can block, so it happens outside the lock. */
    private void sweep() {
        for (Kept expired = nextExpired(); expired != null; expired = nextExpired()) {
            closer.accept(expired.fd());
        }
    }

    private synchronized @Nullable Kept nextExpired() {
        try {
            while (!entries.isEmpty()) {
                Map.Entry<String, Entry> oldest = entries.entrySet().iterator().next();
                Entry entry = oldest.getValue();
                long left = entry.deadline() - System.nanoTime();
                if (left <= 0) {
                    entries.remove(oldest.getKey());
                    return entry.kept();
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        sweeping = false;
        return null;
    }
}
