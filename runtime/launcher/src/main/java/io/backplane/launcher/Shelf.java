package io.backplane.launcher;

import io.backplane.needs.Needs;
import io.backplane.store.Artifact;
import io.backplane.store.Causes;
import io.backplane.store.Lineup;
import io.backplane.store.Sha256;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.LoggerFactory;

/**
 * The bundles of a release that stay out of the framework until something asks for what they offer. As the service
 * with the role {@code shelf} it takes {@linkplain Contents words}, starts the bundles that have any of them, and returns
 * the words that are left. One that cannot be started is logged, and stays on the shelf.
 */
final class Shelf implements UnaryOperator<Set<String>>, SynchronousBundleListener {
    /** A caller may hold one of the framework's locks, so waiting for ever could be a deadlock. */
    private static final long PATIENCE_SECONDS = 60;

    private final BundleContext framework;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile Map<Artifact, Set<String>> waiting = Map.of();
    private volatile Set<String> words = Set.of();

    Shelf(BundleContext framework) {
        this.framework = framework;
    }

    /** Takes the bundles that can wait, and returns the others. A core or console of an earlier release asks for none. */
    List<Artifact> takeFrom(Lineup lineup, ContentsIndex index) {
        Map<Artifact, Set<String>> taken = new LinkedHashMap<>();
        Set<String> asked = new HashSet<>();
        List<Artifact> rest = new ArrayList<>();
        List<Set<String>> contents = new ArrayList<>();
        for (Artifact artifact : lineup.artifacts()) {
            Set<String> own = artifact.use() == Artifact.Use.START ? index.of(artifact) : Set.of();
            contents.add(own);
            for (String word : own) {
                if (word.startsWith(Contents.ASKS)) {
                    asked.add(word.substring(Contents.ASKS.length()));
                }
            }
        }
        for (int i = 0; i < contents.size(); i++) {
            boolean canWait = !contents.get(i).isEmpty();
            for (String word : contents.get(i)) {
                canWait &= asked.contains(word.substring(0, Math.max(0, word.indexOf(':'))));
            }
            if (canWait) {
                taken.put(lineup.artifacts().get(i), contents.get(i));
            } else {
                rest.add(lineup.artifacts().get(i));
            }
        }
        keep(taken);
        return rest;
    }

    private void keep(Map<Artifact, Set<String>> left) {
        Set<String> all = new HashSet<>();
        for (Set<String> own : left.values()) {
            all.addAll(own);
        }
        waiting = left;
        words = Collections.unmodifiableSet(all);
    }

    /** Returns each driver and application on the shelf as {@link Census#offers} does. */
    Set<String> offers() {
        Set<String> offers = new HashSet<>();
        for (Set<String> own : waiting.values()) {
            String bundle = "";
            for (String word : own) {
                bundle = word.startsWith(Contents.BUNDLE) ? word.substring(Contents.BUNDLE.length()) : bundle;
            }
            for (String word : own) {
                if (word.startsWith("driver:") || word.startsWith("app:")) {
                    offers.add(word.substring(word.indexOf(':') + 1) + ":" + bundle);
                }
            }
        }
        return offers;
    }

    @Override
    public Set<String> apply(Set<String> wanted) {
        try {
            if (!Collections.disjoint(words, wanted) && lock.tryLock(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
                try {
                    fetch(wanted);
                } finally {
                    lock.unlock();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return words;
    }

    /** A bundle leaves the list only once it runs, so whoever finds its words gone finds its services. */
    private void fetch(Set<String> wanted) {
        Map<Artifact, Set<String>> left = new LinkedHashMap<>();
        for (Map.Entry<Artifact, Set<String>> entry : waiting.entrySet()) {
            if (Collections.disjoint(entry.getValue(), wanted) || !start(entry.getKey())) {
                left.put(entry.getKey(), entry.getValue());
            }
        }
        keep(left);
    }

    private boolean start(Artifact artifact) {
        try {
            // The release was checked at the start, which may have been years ago.
            if (!artifact.sha256().isEmpty() && !Sha256.of(artifact.file()).equals(artifact.sha256())) {
                throw new IOException("its stored file is damaged");
            }
            Bundle bundle = framework.installBundle(Container.locationOf(artifact));
            try {
                bundle.start(Bundle.START_TRANSIENT);
                return true;
            } catch (BundleException e) {
                Optional<String> unmet =
                        Needs.unmet(bundle, framework.getBundle().adapt(FrameworkWiring.class));
                bundle.uninstall();
                throw unmet.isPresent() ? new BundleException(unmet.get()) : e;
            }
        } catch (IOException | BundleException | IllegalStateException e) {
            LoggerFactory.getLogger(Shelf.class)
                    .error("{} does not start: {}", artifact, Causes.of(Container.rootOf(e)));
            return false;
        }
    }

    /** A bundle that looks for drivers by itself finds them all. */
    @Override
    @SuppressWarnings("JdkObsolete") // OSGi gives headers as a Dictionary.
    public void bundleChanged(BundleEvent event) {
        Bundle bundle = event.getBundle();
        if (event.getType() == BundleEvent.STARTING
                && !lock.isHeldByCurrentThread()
                && Contents.looksForOffers(
                        Objects.toString(bundle.getSymbolicName(), ""), bundle.getHeaders("")::get)) {
            Set<String> unused = apply(words);
        }
    }
}
