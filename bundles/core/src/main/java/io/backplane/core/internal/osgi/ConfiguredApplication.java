package io.backplane.core.internal.osgi;

import io.backplane.app.Application;
import io.backplane.core.internal.app.ComponentHost;
import io.backplane.core.internal.app.Heartbeats;
import io.backplane.core.internal.claim.Claimant;
import io.backplane.core.internal.device.Rack;
import io.backplane.core.internal.plan.AppSpec;
import io.backplane.platform.ChangeException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationListener;

/**
 * The factory configuration of one entry. Configuration Admin has one thread for all, so an application that hung on
 * it could not even be replaced. The component therefore also waits for a condition, which a worker switches.
 */
final class ConfiguredApplication implements ComponentHost.Run {
    static final String CONDITION = "osgi.ds.satisfying.condition";

    /** Named as text, since Karaf does not export its package. */
    private static final String CONDITION_TYPE = "org.osgi.service.condition.Condition";

    private static final String CONDITION_ID = "osgi.condition.id";
    private static final String MARKER = "io.backplane.core.marker";
    private static final AtomicLong SERIAL = new AtomicLong();

    private final BundleContext context;
    private final ConfigurationAdmin admin;
    private final Rack rack;
    private final String name;
    private final EntryPorts ports;
    private final Configuration configuration;
    private final ServiceRegistration<?> condition;
    private final FutureTask<Boolean> activation;

    ConfiguredApplication(
            BundleContext context, ConfigurationAdmin admin, Rack rack, AppSpec app, long bundle, Claimant claimant)
            throws IOException {
        String id = "backplane.start." + SERIAL.incrementAndGet();
        this.context = context;
        this.admin = admin;
        this.rack = rack;
        this.name = app.name();
        // Bound to one location, the configuration is not seen by another version that is installed beside it.
        configuration =
                admin.createFactoryConfiguration(app.type(), app.application().location());
        ports = new EntryPorts(id, rack, claimant);
        configuration.update(properties(app, id, (key, linked) -> ports.publish(context, bundle, key, linked)));
        ServiceRegistration<?> registration =
                context.registerService(CONDITION_TYPE, anyCondition(context), identity(id + ".not"));
        condition = registration;
        activation = new FutureTask<>(() -> {
            awaitDelivery();
            Heartbeats.activating(app.name(), () -> registration.setProperties(identity(id)));
            return true;
        });
        rack.workers().execute(activation);
    }

    /** A condition is only a marker, so the object of the framework's own serves for any. */
    private static Object anyCondition(BundleContext context) {
        for (ServiceReference<?> service :
                context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION).getRegisteredServices()) {
            if ("true".equals(service.getProperty(CONDITION_ID))) {
                return context.getService(service);
            }
        }
        throw new IllegalStateException("the framework lacks the true condition of OSGi Core 8");
    }

    /** Waits until Declarative Services has acted on every change so far. Events come in order, so a marker shows that. */
    private boolean awaitDelivery() throws IOException, InterruptedException {
        // A bundle that is stopping gets no events.
        if (context.getBundle().getState() != Bundle.ACTIVE) {
            return false;
        }
        Configuration marker = admin.createFactoryConfiguration(MARKER);
        String pid = marker.getPid();
        CountDownLatch delivered = new CountDownLatch(1);
        ConfigurationListener listener = event -> {
            if (pid.equals(event.getPid())) {
                delivered.countDown();
            }
        };
        ServiceRegistration<?> listening = context.registerService(ConfigurationListener.class, listener, null);
        try {
            marker.delete();
            return delivered.await(rack.timeouts().open(), TimeUnit.NANOSECONDS);
        } finally {
            Publisher.unregister(listening);
        }
    }

    private static Dictionary<String, ?> identity(String id) {
        return FrameworkUtil.asDictionary(Map.of(CONDITION_ID, id));
    }

    private static Dictionary<String, ?> properties(
            AppSpec app, String conditionId, BiFunction<String, List<String>, String> filter) {
        Map<String, Object> properties = new HashMap<>();
        app.choices()
                .texts()
                .forEach((key, texts) ->
                        properties.put(key, app.lists().contains(key) ? new ArrayList<>(texts) : texts.get(0)));
        app.choices().links().forEach((key, ports) -> {
            properties.put(key + ".target", filter.apply(key, ports));
            properties.put(key + ".cardinality.minimum", ports.size());
        });
        properties.put(Application.NAME, app.name());
        properties.put(Application.FOLDER, app.folder().toString());
        properties.put(CONDITION + ".target", "(" + CONDITION_ID + "=" + conditionId + ")");
        return FrameworkUtil.asDictionary(properties);
    }

    @Override
    public boolean isCutOff() {
        return ports.isCutOff();
    }

    @Override
    public void close() throws IOException {
        activation.cancel(true);
        try {
            try {
                within("deactivating " + name, () -> {
                    Publisher.unregister(condition);
                    return true;
                });
            } finally {
                ports.close();
                configuration.delete();
            }
            within("removing " + name, this::awaitDelivery);
        } catch (ChangeException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void within(String what, Callable<Boolean> step) throws ChangeException {
        rack.workers().within(rack.timeouts().call(), what, step);
    }
}
