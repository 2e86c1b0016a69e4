package io.backplane.core.internal;

import io.backplane.app.Supervisor;
import io.backplane.core.internal.app.Heartbeats;
import io.backplane.core.internal.app.Supervision;
import io.backplane.core.internal.device.Taps;
import io.backplane.core.internal.kept.Memories;
import io.backplane.core.internal.osgi.Profiles;
import io.backplane.core.internal.osgi.Publisher;
import io.backplane.core.internal.plan.Machine;
import io.backplane.core.internal.plan.Plan;
import io.backplane.platform.Platform;
import io.backplane.platform.Tap;
import io.backplane.sim.Rig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.bundle.Header;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.util.tracker.ServiceTracker;

/** Puts the core together, and connects it to the framework. */
@Header(name = "Backplane-Shelf", value = "bundle,driver,model,app")
@Component(
        immediate = true,
        service = {})
public final class Core {
    private static final String ROLE = "backplane.role";

    private final BundleContext context;
    private final Assembly core;
    private final Binder binder;
    private final Supervision supervision;
    private final Profiles profiles;
    private final ServiceTracker<Tap, Tap> taps;
    private final ServiceTracker<Runnable, Runnable> watchdogs;
    private final SynchronousBundleListener listener = this::bundleChanged;
    private final List<ServiceRegistration<?>> services = new ArrayList<>();

    /** Registers the core's services. No wiring is applied until the launcher asks. */
    @Activate
    public Core(BundleContext context, @Reference ConfigurationAdmin admin, @Reference ServiceComponentRuntime runtime)
            throws InvalidSyntaxException {
        this.context = context;
        Machine machine = Machine.detect(path(Platform.ROOT).orElse(Path.of("/")), flag(Platform.SIMULATE));
        LauncherLink launcher = LauncherLink.find(context);
        core = Assembly.assemble(
                context, admin, runtime, new Memories(path(Platform.HOME), flag(Platform.OFFLINE)), launcher);
        binder = new Binder(core, machine);
        profiles = new Profiles(context);
        taps = tapTracker(context, core.rack().taps());
        watchdogs = new ServiceTracker<>(
                context, context.createFilter("(&(objectClass=java.lang.Runnable)(" + ROLE + "=watchdog))"), null);
        supervision = new Supervision(core.rack(), core.parts(), core.applications(), core.failSafe(), this::hungry);

        context.addBundleListener(listener);
        profiles.open();
        core.offers().open(binder::bundlesChanged, core.parts()::withdraw);
        taps.open();
        watchdogs.open();
        supervision.start();
        WiringFile wiring = new WiringFile(path(Platform.WIRING), path(WiringFile.FOLDER), path(WiringFile.OWN));
        register(wiring, machine, launcher);
    }

    private void register(WiringFile wiring, Machine machine, LauncherLink launcher) {
        if (machine.simulated()) {
            services.add(context.registerService(Rig.class, new SimulatedRig(binder::target), null));
        }
        services.add(context.registerService(Supervisor.class, new Supervisors(core.heartbeats()), null));
        Changes changes = new Changes(binder, core, machine, wiring, launcher, flag(Platform.OFFLINE));
        ServiceFactory<Platform> platforms =
                core.tenants().factory(user -> new PlatformService(binder, core, machine, changes, launcher, user));
        services.add(context.registerService(Platform.class, platforms, null));
        Callable<List<String>> start = () -> binder.start(changes.source());
        services.add(context.registerService(
                Callable.class.getName(), start, FrameworkUtil.asDictionary(Map.of(ROLE, "start"))));
    }

    private record Supervisors(Heartbeats heartbeats) implements ServiceFactory<Supervisor> {
        @Override
        public Supervisor getService(Bundle bundle, ServiceRegistration<Supervisor> registration) {
            return heartbeats.supervisorFor(bundle.getBundleId());
        }

        @Override
        public void ungetService(Bundle bundle, ServiceRegistration<Supervisor> registration, Supervisor service) {
            // Its heartbeats last until they are closed or the bundle stops.
        }
    }

    private static ServiceTracker<Tap, Tap> tapTracker(BundleContext context, Taps taps) {
        return new ServiceTracker<>(context, Tap.class, null) {
            @Override
            public @Nullable Tap addingService(ServiceReference<Tap> reference) {
                Tap tap = super.addingService(reference);
                if (tap != null) {
                    taps.add(tap);
                }
                return tap;
            }

            @Override
            public void removedService(ServiceReference<Tap> reference, Tap tap) {
                taps.remove(tap);
                super.removedService(reference, tap);
            }
        };
    }

    private List<?> hungry() {
        List<Object> all = new ArrayList<>(binder.watchdogs());
        if (binder.isInForce() && !binder.isStopped()) {
            all.addAll(watchdogs.getTracked().values());
        }
        return all;
    }

    /** The framework's own stop is announced while every driver is still there to set the safe values. */
    private void bundleChanged(BundleEvent event) {
        Bundle bundle = event.getBundle();
        if (event.getType() == BundleEvent.STOPPING && bundle.getBundleId() == Constants.SYSTEM_BUNDLE_ID) {
            binder.stop();
        } else if (event.getType() == BundleEvent.STOPPED) {
            core.tenants().endBundle(bundle.getBundleId());
        }
    }

    @Deactivate
    void deactivate() {
        binder.stop();
        services.forEach(Publisher::unregister);
        core.publisher().publish(List.of(), Plan.NONE.names());
        context.removeBundleListener(listener);
        supervision.close();
        watchdogs.close();
        taps.close();
        core.offers().close();
        profiles.close();
        core.rack().workers().close();
    }

    private boolean flag(String property) {
        return Boolean.parseBoolean(context.getProperty(property));
    }

    private Optional<Path> path(String property) {
        return Optional.ofNullable(context.getProperty(property)).map(Path::of);
    }
}
