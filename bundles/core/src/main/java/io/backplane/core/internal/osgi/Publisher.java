package io.backplane.core.internal.osgi;

import io.backplane.core.internal.device.Handle;
import io.backplane.core.internal.plan.PortNames;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.port.Port;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.LoggerFactory;

/** Keeps a service registered for each handle, and reports which bundles hold them. */
public final class Publisher {
    /** Hears that a bundle has got or given up a handle. */
    public interface Holding {
        /** Is called on the bundle's thread. */
        void set(Handle<?> handle, long bundle, boolean held);
    }

    private record Entry(ServiceRegistration<?> registration, List<String> names) {}

    private record Factory(Handle<?> handle, Holding holding) implements ServiceFactory<Port> {
        @Override
        public Port getService(Bundle bundle, ServiceRegistration<Port> registration) {
            holding.set(handle, bundle.getBundleId(), true);
            return handle;
        }

        @Override
        public void ungetService(Bundle bundle, ServiceRegistration<Port> registration, Port service) {
            holding.set(handle, bundle.getBundleId(), false);
        }
    }

    private final BundleContext context;
    private final Holding holding;
    private final Map<Handle<?>, Entry> entries = new HashMap<>();

    /** Starts with no services. */
    public Publisher(BundleContext context, Holding holding) {
        this.context = context;
        this.holding = holding;
    }

    /** Makes the services those of these handles. */
    public void publish(List<Handle<?>> handles, PortNames portNames) {
        Set<Handle<?>> gone = new HashSet<>(entries.keySet());
        handles.forEach(gone::remove);
        for (Handle<?> handle : gone) {
            unregister(Objects.requireNonNull(entries.remove(handle)).registration());
        }
        for (Handle<?> handle : handles) {
            Set<String> distinct = new LinkedHashSet<>(List.of(handle.name()));
            for (String alias : portNames.aliasesOf(handle.name())) {
                distinct.add(alias);
                distinct.add(Spelling.fold(alias));
            }
            List<String> names = List.copyOf(distinct);
            Dictionary<String, ?> properties = FrameworkUtil.asDictionary(Map.of(Port.NAME, names));
            Entry entry = entries.get(handle);
            if (entry == null) {
                String[] types = {handle.spec().info().type().getName(), Port.class.getName()};
                entries.put(
                        handle,
                        new Entry(context.registerService(types, new Factory(handle, holding), properties), names));
            } else if (!entry.names().equals(names)) {
                entry.registration().setProperties(properties);
                entries.put(handle, new Entry(entry.registration(), names));
            }
        }
    }

    /** Unregisters a service that the framework may have taken away already. */
    public static void unregister(ServiceRegistration<?> registration) {
        try {
            registration.unregister();
        } catch (IllegalStateException e) {
            LoggerFactory.getLogger(Publisher.class).debug("Already unregistered: {}", e.getMessage());
        }
    }
}
