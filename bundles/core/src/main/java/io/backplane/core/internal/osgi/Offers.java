package io.backplane.core.internal.osgi;

import io.backplane.app.Application;
import io.backplane.app.ControlLoop;
import io.backplane.core.internal.plan.Catalog;
import io.backplane.core.internal.plan.Provider;
import io.backplane.driver.Driver;
import io.backplane.platform.BoardProfile;
import io.backplane.setting.Names;
import io.backplane.sim.Simulator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;

/** Tracks the drivers, applications, profiles and simulators that bundles register. */
public final class Offers implements AutoCloseable {
    static final String NAMES = Names.PREFIX_ + "names";

    private final class Tracker<S> extends ServiceTracker<S, Offer<S>> {
        private final Set<Offer<S>> offers = ConcurrentHashMap.newKeySet();

        Tracker(BundleContext context, Class<S> type) {
            super(context, type, null);
        }

        @Override
        public @Nullable Offer<S> addingService(ServiceReference<S> reference) {
            Bundle bundle = reference.getBundle();
            if (bundle == null) {
                return null;
            }
            Offer<S> offer = new Offer<>(context, components, reference, bundle);
            offers.add(offer);
            changed.run();
            return offer;
        }

        @Override
        public void removedService(ServiceReference<S> reference, Offer<S> offer) {
            offers.remove(offer);
            offer.withdraw();
            leaving.accept(offer);
            changed.run();
        }

        List<Offer<S>> visible(Set<Long> hidden) {
            return offers.stream()
                    .filter(offer -> !hidden.contains(offer.bundleId()))
                    .sorted(Offer.PREFERENCE)
                    .toList();
        }

        Map<String, Provider<S>> byName(Set<Long> hidden) {
            Map<String, Provider<S>> byName = new TreeMap<>();
            for (Offer<S> offer : visible(hidden)) {
                for (String name : offer.names()) {
                    byName.putIfAbsent(name, offer);
                }
            }
            return byName;
        }
    }

    /** The launcher's shelf, as it was when a catalog was made. */
    private final class Shelved implements Catalog.Stock {
        private final Set<String> words = shelf.apply(Set.of());
        private final Set<Long> hidden;

        Shelved(Set<Long> hidden) {
            this.hidden = hidden;
        }

        @Override
        public Set<String> words() {
            return words;
        }

        @Override
        public Catalog fetch(Set<String> wanted) {
            Offers.this.fetch(wanted);
            return catalog(hidden);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Shelved that && words.equals(that.words);
        }

        @Override
        public int hashCode() {
            return words.hashCode();
        }
    }

    private final UnaryOperator<Set<String>> shelf;
    private final Components components;
    private final Tracker<Driver> drivers;
    private final Tracker<Application> applications;
    private final Tracker<ControlLoop> loops;
    private final Tracker<BoardProfile> profiles;
    private final Tracker<Simulator> simulators;
    private volatile Runnable changed = () -> {};
    private volatile Consumer<Provider<?>> leaving = provider -> {};

    /** Tracks nothing until it is opened. */
    public Offers(BundleContext context, Components components, UnaryOperator<Set<String>> shelf) {
        this.shelf = shelf;
        this.components = components;
        this.drivers = new Tracker<>(context, Driver.class);
        this.applications = new Tracker<>(context, Application.class);
        this.loops = new Tracker<>(context, ControlLoop.class);
        this.profiles = new Tracker<>(context, BoardProfile.class);
        this.simulators = new Tracker<>(context, Simulator.class);
    }

    static String label(Bundle bundle) {
        return bundle.getSymbolicName() + " " + bundle.getVersion();
    }

    /**
     * Starts tracking. Both are called on the framework's thread, which may hold a bundle's lock.
     *
     * @param changed hears that something has come or gone, and must not block
     * @param leaving hears of a service while its bundle's code can still be called
     */
    public void open(Runnable changed, Consumer<Provider<?>> leaving) {
        this.changed = changed;
        this.leaving = leaving;
        // A profile's bundle imports nothing, so its service must be tracked whatever its class space.
        trackers().forEach(tracker -> tracker.open(true));
    }

    /** Returns what all bundles but the {@code hidden} ones offer. */
    public Catalog catalog(Set<Long> hidden) {
        // Taken first: a bundle that is being fetched must be in the stock or in the maps.
        Catalog.Stock stock = new Shelved(hidden);
        List<Offer<Simulator>> simulating = simulators.visible(hidden);
        List<Offer<? extends Application>> both = new ArrayList<>(applications.visible(hidden));
        both.addAll(loops.visible(hidden));
        both.sort(Offer.PREFERENCE);
        Map<String, Provider<? extends Application>> byName = new TreeMap<>();
        both.forEach(offer -> offer.names().forEach(name -> byName.putIfAbsent(name, offer)));
        return new Catalog(
                drivers.byName(hidden),
                byName,
                profiles.byName(hidden),
                simulating.isEmpty() ? null : simulating.get(0),
                stock);
    }

    /** Has the launcher start those bundles of the release that have one of these words, and are not installed yet. */
    void fetch(Set<String> wanted) {
        Set<String> unused = shelf.apply(wanted);
    }

    /** Returns whether a bundle offers an application to the wiring. */
    boolean hasApplication(long bundle) {
        return Stream.concat(applications.offers.stream(), loops.offers.stream())
                .anyMatch(offer -> offer.bundleId() == bundle);
    }

    /** Returns whether a bundle offers anything to the wiring. */
    boolean hasAny(long bundle) {
        return trackers().stream()
                .flatMap(tracker -> tracker.offers.stream())
                .anyMatch(offer -> offer.bundleId() == bundle);
    }

    private List<Tracker<?>> trackers() {
        return List.of(drivers, applications, loops, profiles, simulators);
    }

    @Override
    public void close() {
        changed = () -> {};
        leaving = provider -> {};
        trackers().forEach(ServiceTracker::close);
    }
}
