package io.backplane.service.console.internal;

import io.backplane.platform.Command;
import io.backplane.platform.Terminal;
import io.backplane.service.common.Shelf;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** The command services, for one invocation. Only those that are asked for are loaded, and only until it ends. */
final class Commands implements AutoCloseable {
    private static final String NAMES = "backplane.names";

    private final BundleContext framework;
    private final Map<String, ServiceReference<?>> byName = new TreeMap<>();
    private final List<ServiceReference<?>> held = new ArrayList<>();

    /** Finds the command of a name; if there is none, all of them. */
    Commands(BundleContext framework, String name) {
        this.framework = framework;
        Shelf.fetch(framework, (Shelf.COMMAND + name.toLowerCase(Locale.ROOT))::equals);
        look();
        if (!byName.containsKey(name)) {
            Shelf.fetch(framework, word -> word.startsWith(Shelf.COMMAND));
            look();
        }
    }

    private void look() {
        ServiceReference<?>[] found;
        try {
            found = framework.getAllServiceReferences(Command.class.getName(), null);
        } catch (InvalidSyntaxException e) {
            throw new AssertionError(e);
        }
        for (ServiceReference<?> service : found == null ? new ServiceReference<?>[0] : found) {
            Object names = service.getProperty(NAMES);
            for (String name : names instanceof String[] many ? many : new String[] {String.valueOf(names)}) {
                byName.merge(name, service, (one, other) -> one.compareTo(other) > 0 ? one : other);
            }
        }
    }

    Set<String> names() {
        return byName.keySet();
    }

    Callable<Integer> create(String name, Terminal terminal) {
        ServiceReference<?> service = byName.get(name);
        if (service == null || !(framework.getService(service) instanceof Command command)) {
            throw new IllegalStateException(
                    "The bundle that provides '" + name + "' did not start; see 'backplane logs'.");
        }
        held.add(service);
        return command.create(name, terminal);
    }

    @Override
    public void close() {
        try {
            held.forEach(framework::ungetService);
        } catch (IllegalStateException frameworkHasStopped) {
            // It has released them itself.
        }
    }
}
