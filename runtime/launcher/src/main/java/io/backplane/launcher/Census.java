package io.backplane.launcher;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.Version;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.resource.Requirement;

/** What a framework can tell about its bundles without running their code. */
record Census(BundleContext framework, Shelf shelf) {
    private static final String PACKAGE = BundleRevision.PACKAGE_NAMESPACE;

    private static final String FOR_THE_WIRING = "(|(objectClass=io.backplane.driver.*)(objectClass=io.backplane.app.*)"
            + "(objectClass=io.backplane.sim.*)(objectClass=io.backplane.linux.*)(backplane.role=start))";

    /**
     * Returns the bundles that the wiring in force uses, with all that they are wired to. Each is there by its symbolic
     * name and by its file's name, which is all that a start knows of a factory bundle.
     */
    Set<String> needs() {
        Deque<Bundle> open = new ArrayDeque<>();
        for (ServiceReference<?> service : services(FOR_THE_WIRING)) {
            Bundle owner = service.getBundle();
            if (owner != null && service.getUsingBundles() != null) {
                open.add(owner);
            }
        }
        for (Bundle bundle : framework.getBundles()) {
            if (bundle.getHeaders("").get("Backplane-Boards") != null) {
                open.add(bundle);
            }
        }
        Set<Bundle> seen = new HashSet<>();
        Set<String> names = new HashSet<>();
        while (!open.isEmpty()) {
            Bundle bundle = open.remove();
            BundleWiring wiring = bundle.adapt(BundleWiring.class);
            if (bundle.getBundleId() != Constants.SYSTEM_BUNDLE_ID && wiring != null && seen.add(bundle)) {
                names.add(bundle.getSymbolicName());
                String location = bundle.getLocation();
                if (location.endsWith(".jar")) {
                    names.add(location.substring(location.lastIndexOf('/') + 1));
                }
                for (BundleWire wire : wiring.getRequiredWires(null)) {
                    open.add(wire.getProvider().getBundle());
                }
                for (BundleWire wire : wiring.getProvidedWires(BundleRevision.HOST_NAMESPACE)) {
                    open.add(wire.getRequirer().getBundle());
                }
            }
        }
        return names;
    }

    /** Returns each driver and application that is on offer, as its name, a colon and its bundle's symbolic name. */
    Set<String> offers() {
        Set<String> offers = new TreeSet<>(shelf.offers());
        for (ServiceReference<?> service :
                services("(|(objectClass=io.backplane.driver.Driver)(objectClass=io.backplane.app.*))")) {
            Bundle owner = service.getBundle();
            Object names = service.getProperty("backplane.names");
            if (owner != null && names != null) {
                for (Object name : names instanceof Object[] array
                        ? List.of(array)
                        : names instanceof Collection<?> many ? many : List.of(names)) {
                    offers.add(name + ":" + owner.getSymbolicName());
                }
            }
        }
        return offers;
    }

    /** Returns the name and version of the innermost bundle on a stack. */
    Optional<String> bundleOn(StackTraceElement[] stack) {
        for (StackTraceElement frame : stack) {
            String file = frame.getClassName().replace('.', '/') + ".class";
            Bundle newest = null;
            for (Bundle bundle : framework.getBundles()) {
                if (bundle.getBundleId() != Constants.SYSTEM_BUNDLE_ID && bundle.getEntry(file) != null) {
                    newest = bundle;
                }
            }
            if (newest != null) {
                return Optional.of(newest.getSymbolicName() + " " + newest.getVersion());
            }
        }
        return Optional.empty();
    }

    /** Returns whether the console was built for version 1.0 of the platform's API, which has no notices. */
    boolean consolePredatesNotices() {
        Map<String, Object> first = Map.of(PACKAGE, "io.backplane.platform", "version", new Version(1, 0, 0));
        for (ServiceReference<?> console : services("(backplane.role=console)")) {
            Bundle owner = console.getBundle();
            for (Requirement need : owner == null
                    ? List.<Requirement>of()
                    : owner.adapt(BundleRevision.class).getRequirements(PACKAGE)) {
                try {
                    String filter = need.getDirectives().get("filter");
                    if (filter != null && FrameworkUtil.createFilter(filter).matches(first)) {
                        return true;
                    }
                } catch (InvalidSyntaxException e) {
                    throw new IllegalStateException("the framework has resolved this filter", e);
                }
            }
        }
        return false;
    }

    Optional<Bundle> bundle(String symbolicName) {
        return Stream.of(framework.getBundles())
                .filter(bundle -> symbolicName.equals(bundle.getSymbolicName()))
                .findFirst();
    }

    private List<ServiceReference<?>> services(String filter) {
        try {
            ServiceReference<?>[] found = framework.getAllServiceReferences(null, filter);
            return found == null ? List.of() : List.of(found);
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(filter, e);
        }
    }
}
