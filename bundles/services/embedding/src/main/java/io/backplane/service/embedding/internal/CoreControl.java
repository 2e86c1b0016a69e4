package io.backplane.service.embedding.internal;

import io.backplane.app.Application;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has each core that appears apply the wiring, and stops the core, which sets the safe values. */
final class CoreControl implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(CoreControl.class);
    private static final String CORE = "io.backplane.core";

    private final BundleContext context;
    private final ServiceTracker<Callable<List<String>>, Callable<List<String>>> starts;

    CoreControl(BundleContext context) throws InvalidSyntaxException {
        this.context = context;
        starts = new ServiceTracker<>(context, context.createFilter("(backplane.role=start)"), null) {
            @Override
            public @Nullable Callable<List<String>> addingService(ServiceReference<Callable<List<String>>> reference) {
                Callable<List<String>> start = super.addingService(reference);
                if (start != null) {
                    applyWiring(start);
                }
                return start;
            }
        };
    }

    /** A core reads the settings and the home folder as it starts, so one from before the lock is started afresh. */
    void start() throws BundleException {
        int level = context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION)
                .adapt(FrameworkStartLevel.class)
                .getStartLevel();
        for (Bundle core : cores()) {
            if (core.adapt(BundleStartLevel.class).getStartLevel() <= level) {
                core.stop(Bundle.STOP_TRANSIENT);
                core.start(Bundle.START_TRANSIENT);
            }
        }
        starts.open();
        if (starts.isEmpty()) {
            LOG.warn("The wiring waits for {}, which needs Declarative Services and Configuration Admin", CORE);
        }
    }

    private List<Bundle> cores() {
        return Stream.of(context.getBundles())
                .filter(bundle -> CORE.equals(bundle.getSymbolicName()))
                .toList();
    }

    private void applyWiring(Callable<List<String>> start) {
        try {
            forgetApplications();
        } catch (IOException | InvalidSyntaxException e) {
            LOG.warn("Applications of an earlier run may start again: {}", e.getMessage());
        }
        try {
            List<String> problems = start.call();
            if (!problems.isEmpty()) {
                LOG.error(
                        "The wiring is not in force until a missing bundle starts, or it is corrected and reloaded:{}",
                        problems.stream().map(problem -> "\n" + problem).collect(Collectors.joining()));
            }
        } catch (Exception e) {
            LOG.error("The wiring cannot be applied", e);
        }
    }

    /** A host's Configuration Admin keeps them through a crash, and each would then run beside its successor. */
    private void forgetApplications() throws IOException, InvalidSyntaxException {
        ServiceReference<ConfigurationAdmin> reference = context.getServiceReference(ConfigurationAdmin.class);
        ConfigurationAdmin admin = reference == null ? null : context.getService(reference);
        if (admin == null) {
            return;
        }
        try {
            Configuration[] left = admin.listConfigurations(
                    "(&(" + Application.NAME + "=*)(osgi.ds.satisfying.condition.target=*backplane.start.*))");
            for (Configuration configuration : left == null ? new Configuration[0] : left) {
                configuration.delete();
            }
        } finally {
            context.ungetService(reference);
        }
    }

    @Override
    public void close() throws IOException {
        starts.close();
        try {
            for (Bundle core : cores()) {
                core.stop(Bundle.STOP_TRANSIENT);
            }
        } catch (BundleException | IllegalStateException e) {
            throw new IOException("the core does not stop: " + e.getMessage(), e);
        }
    }
}
