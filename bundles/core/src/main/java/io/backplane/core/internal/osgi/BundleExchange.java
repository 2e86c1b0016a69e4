package io.backplane.core.internal.osgi;

import io.backplane.core.internal.device.Rack;
import io.backplane.core.internal.plan.Catalog;
import io.backplane.core.internal.plan.Faults;
import io.backplane.platform.ChangeException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * New bundles and the old ones that they replace, installed side by side until one side is removed. Bundles that serve
 * the wiring run side by side too; any other is stopped before its successor starts.
 */
public final class BundleExchange {
    private static final Logger LOG = LoggerFactory.getLogger(BundleExchange.class);

    private interface Action {
        void run() throws BundleException, IOException, ChangeException;
    }

    private final BundleContext context;
    private final Offers offers;
    private final Components components;
    private final Rack rack;
    private final Set<Long> hidden;
    private final List<Bundle> fresh = new ArrayList<>();
    private final List<Bundle> old = new ArrayList<>();
    private final List<Bundle> late = new ArrayList<>();
    private final List<Bundle> stopped = new ArrayList<>();

    /** {@code hidden} holds the bundles whose offers the wiring in force must not see; this keeps it so. */
    public BundleExchange(BundleContext context, Offers offers, Components components, Rack rack, Set<Long> hidden) {
        this.context = context;
        this.offers = offers;
        this.components = components;
        this.rack = rack;
        this.hidden = hidden;
    }

    /** Installs and resolves the new bundles, and starts those that serve the wiring. Call {@link #discard} if it fails. */
    public void install(List<Path> jars, Set<String> remove) throws ChangeException {
        Set<String> names = new HashSet<>();
        for (Path jar : jars) {
            Inspection.checkJar(jar);
            try (InputStream in = Files.newInputStream(jar)) {
                Bundle bundle = context.installBundle(jar.toUri() + "#" + Long.toHexString(System.nanoTime()), in);
                hidden.add(bundle.getBundleId());
                fresh.add(bundle);
                if (!names.add(bundle.getSymbolicName()) || remove.contains(bundle.getSymbolicName())) {
                    throw new ChangeException(bundle.getSymbolicName() + " is named twice in one change");
                }
            } catch (IOException | BundleException e) {
                throw new ChangeException(jar.getFileName() + " cannot be installed: " + e.getMessage());
            }
        }
        names.addAll(remove);
        // One that stayed on the launcher's shelf could come back after it has been replaced.
        offers.fetch(names.stream().map(name -> "bundle:" + name).collect(Collectors.toSet()));
        List<Bundle> present = Stream.of(context.getBundles())
                .filter(bundle -> !hidden.contains(bundle.getBundleId()))
                .toList();
        for (String name : remove) {
            if (present.stream().noneMatch(bundle -> name.equals(bundle.getSymbolicName()))) {
                throw new ChangeException("there is no bundle " + name + " to remove");
            }
        }
        present.stream()
                .filter(bundle -> names.contains(bundle.getSymbolicName()))
                .forEach(old::add);
        resolve();
        for (Bundle bundle : fresh) {
            run("starting " + Offers.label(bundle), () -> startIfWired(bundle));
        }
    }

    private void resolve() throws ChangeException {
        FrameworkWiring framework =
                context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).adapt(FrameworkWiring.class);
        if (!fresh.isEmpty() && !framework.resolveBundles(fresh)) {
            throw new ChangeException(fresh.stream()
                    .filter(bundle -> bundle.getState() == Bundle.INSTALLED)
                    .map(bundle -> Inspection.unresolved(bundle, framework))
                    .collect(Collectors.joining("\n")));
        }
        for (Bundle bundle : old) {
            Optional<Bundle> dependent = Inspection.dependent(bundle);
            if (dependent.isPresent() || bundle.equals(context.getBundle())) {
                throw ChangeException.restartNeeded("changing " + bundle.getSymbolicName() + " needs a restart"
                        + dependent
                                .map(other -> ", since " + other.getSymbolicName() + " depends on it")
                                .orElse(""));
            }
        }
    }

    private void startIfWired(Bundle bundle) throws BundleException, IOException {
        if (Inspection.servesWiring(bundle)
                || predecessors(bundle).anyMatch(other -> offers.hasAny(other.getBundleId()))) {
            bundle.start();
            Inspection.preload(bundle);
        } else {
            late.add(bundle);
        }
    }

    private Stream<Bundle> predecessors(Bundle bundle) {
        return old.stream().filter(other -> other.getSymbolicName().equals(bundle.getSymbolicName()));
    }

    /** Returns what the wiring would see once the new bundles are in service. */
    public Catalog preview() {
        Set<Long> then = new HashSet<>(hidden);
        show(then, fresh, old);
        return offers.catalog(then);
    }

    /** Shows the wiring the new bundles, or the old ones again. */
    public void show(boolean successors) {
        show(hidden, successors ? fresh : old, successors ? old : fresh);
    }

    private static void show(Set<Long> hidden, List<Bundle> shown, List<Bundle> others) {
        shown.forEach(bundle -> hidden.remove(bundle.getBundleId()));
        others.forEach(bundle -> hidden.add(bundle.getBundleId()));
    }

    /** Stops the old bundles that do not serve the wiring, and starts the new ones. */
    public void handOver() throws ChangeException {
        Set<String> expected = new HashSet<>();
        for (Bundle bundle : old) {
            if (bundle.getState() == Bundle.ACTIVE && !offers.hasAny(bundle.getBundleId())) {
                expected.addAll(components.working(bundle));
                stopped.add(bundle);
                run("stopping " + Offers.label(bundle), bundle::stop);
            }
        }
        for (Bundle bundle : late) {
            run("starting " + Offers.label(bundle), bundle::start);
        }
        for (Bundle bundle : late) {
            Optional<String> trouble = components.trouble(bundle, expected);
            if (trouble.isPresent()) {
                throw new ChangeException(Offers.label(bundle) + " does not work: " + trouble.get());
            }
        }
    }

    /** Undoes {@link #handOver}, as far as it got. */
    public void handBack() {
        late.forEach(bundle -> attempt("stopping " + Offers.label(bundle), bundle::stop));
        stopped.forEach(bundle -> attempt("starting " + Offers.label(bundle), bundle::start));
        stopped.clear();
    }

    /** Removes the old bundles. */
    public void commit() {
        uninstall(old);
    }

    /** Removes the new bundles. */
    public void discard() {
        uninstall(fresh);
    }

    /** A bundle that will not stop stays installed, and hidden for good. */
    private void uninstall(List<Bundle> bundles) {
        for (Bundle bundle : bundles) {
            attempt("removing " + Offers.label(bundle), () -> {
                if (bundle.getState() != Bundle.UNINSTALLED) {
                    bundle.uninstall();
                }
                hidden.remove(bundle.getBundleId());
            });
        }
        List.of(fresh, old, late, stopped).forEach(List::clear);
    }

    private void attempt(String what, Action step) {
        try {
            run(what, step);
        } catch (ChangeException e) {
            LOG.warn("{}", e.getMessage());
        }
    }

    private void run(String what, Action step) throws ChangeException {
        rack.workers().within(rack.timeouts().open(), what, () -> {
            try {
                step.run();
                return true;
            } catch (BundleException e) {
                throw new ChangeException(
                        what + " failed: " + (e.getCause() == null ? e.getMessage() : Faults.describe(e.getCause())));
            }
        });
    }
}
