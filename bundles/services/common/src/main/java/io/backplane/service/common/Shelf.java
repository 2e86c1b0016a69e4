package io.backplane.service.common;

import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** The bundles of the release that the launcher installs only when they are asked for. Other launchers have none. */
public final class Shelf {
    /** The start of a command's word. */
    public static final String COMMAND = "command:";

    private Shelf() {}

    /** Starts the bundles with a word that passes a test. A word is a kind, a colon and a name. */
    public static void fetch(BundleContext framework, Predicate<String> test) {
        try {
            ServiceReference<?>[] found = framework.getAllServiceReferences(null, "(backplane.role=shelf)");
            if (found != null) {
                @SuppressWarnings("unchecked") // The role fixes the type.
                UnaryOperator<Set<String>> shelf = (UnaryOperator<Set<String>>) framework.getService(found[0]);
                Set<String> unused =
                        shelf.apply(shelf.apply(Set.of()).stream().filter(test).collect(Collectors.toSet()));
                framework.ungetService(found[0]);
            }
        } catch (InvalidSyntaxException e) {
            throw new AssertionError(e);
        }
    }
}
