package io.backplane.core.internal.plan;

import io.backplane.app.Application;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.driver.Driver;
import io.backplane.platform.BoardProfile;
import io.backplane.sim.Simulator;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a wiring can name, at one moment. The maps hold what is installed, and the stock what could be. */
public record Catalog(
        Map<String, Provider<Driver>> drivers,
        Map<String, Provider<? extends Application>> applications,
        Map<String, Provider<BoardProfile>> profiles,
        @Nullable Provider<Simulator> simulator,
        Stock stock) {
    /** The start of a driver's word in the stock. */
    public static final String DRIVER = "driver:";

    /** The start of an application's word. */
    public static final String APP = "app:";

    private static final String MODEL = "model:";

    /** The bundles of the release that are not installed yet. */
    public interface Stock {
        /** Returns what they offer, each as a kind, a colon and a name. */
        Set<String> words();

        /** Installs those that offer any of these, and returns the catalog as it is then. */
        Catalog fetch(Set<String> wanted);
    }

    /** Makes a catalog that nothing can be added to. */
    public Catalog(
            Map<String, Provider<Driver>> drivers,
            Map<String, Provider<? extends Application>> applications,
            Map<String, Provider<BoardProfile>> profiles,
            @Nullable Provider<Simulator> simulator) {
        this(drivers, applications, profiles, simulator, new Bare());
    }

    private record Bare() implements Stock {
        @Override
        public Set<String> words() {
            return Set.of();
        }

        @Override
        public Catalog fetch(Set<String> wanted) {
            throw new IllegalStateException("there is nothing to fetch");
        }
    }

    /** Returns the catalog once the stock's words that pass a test are installed. */
    public Catalog with(Predicate<String> test) {
        Set<String> wanted = new HashSet<>();
        for (String word : stock.words()) {
            if (test.test(word)) {
                wanted.add(word);
            }
        }
        return wanted.isEmpty() ? this : stock.fetch(wanted);
    }

    /** Returns the catalog once what a wiring names is installed, with the chips' models. */
    public Catalog withPartsOf(Wiring wiring) {
        Set<String> named = new HashSet<>();
        for (WiringEntry device : wiring.devices().values()) {
            named.add(DRIVER + device.type("driver"));
            named.add(MODEL + device.type("driver"));
        }
        for (WiringEntry app : wiring.apps().values()) {
            named.add(APP + app.type("app"));
        }
        return with(named::contains);
    }

    /** Returns the names of a kind, installed or not. */
    Set<String> names(String kind) {
        Set<String> names = new TreeSet<>((kind.equals(DRIVER) ? drivers : applications).keySet());
        for (String word : stock.words()) {
            if (word.startsWith(kind)) {
                names.add(word.substring(kind.length()));
            }
        }
        return names;
    }
}
