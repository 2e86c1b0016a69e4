package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.Timeouts;
import io.backplane.port.EdgeListener;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** What all devices share. */
public final class Rack {
    private final Workers workers;
    private final Taps taps = new Taps();
    private final Map<String, Handle<?>> handles = new ConcurrentHashMap<>();
    private final Set<Edges> listened = ConcurrentHashMap.newKeySet();
    private volatile Timeouts timeouts = Timeouts.DEFAULT;

    /** Makes an empty rack. */
    public Rack(Workers workers) {
        this.workers = workers;
    }

    /** Returns the threads for foreign code. */
    public Workers workers() {
        return workers;
    }

    /** Returns what watches the traffic. */
    public Taps taps() {
        return taps;
    }

    /** Returns the deadlines in force. */
    public Timeouts timeouts() {
        return timeouts;
    }

    /** Returns the handle with a canonical name. */
    public Optional<Handle<?>> handle(String name) {
        return Optional.ofNullable(handles.get(name));
    }

    /** Ends the subscriptions of listeners whose bundle has stopped. */
    public void dropListeners(Predicate<EdgeListener> stopped) {
        listened.forEach(edges -> edges.drop(stopped));
    }

    void setTimeouts(Timeouts timeouts) {
        this.timeouts = timeouts;
    }

    Map<String, Handle<?>> handles() {
        return handles;
    }

    Set<Edges> listened() {
        return listened;
    }
}
