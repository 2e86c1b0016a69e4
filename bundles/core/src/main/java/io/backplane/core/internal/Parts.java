package io.backplane.core.internal;

import io.backplane.core.internal.app.Applications;
import io.backplane.core.internal.app.FailSafe;
import io.backplane.core.internal.app.Heartbeats;
import io.backplane.core.internal.device.Devices;
import io.backplane.core.internal.device.Rack;
import io.backplane.core.internal.device.Workers;
import io.backplane.core.internal.osgi.Components;
import io.backplane.core.internal.osgi.Offers;
import io.backplane.core.internal.osgi.Publisher;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;

/** The core's collaborators, which live as long as it does. */
record Parts(
        BundleContext context,
        Rack rack,
        Devices devices,
        Heartbeats heartbeats,
        Applications applications,
        FailSafe failSafe,
        Components components,
        Offers offers,
        Publisher publisher) {
    static Parts assemble(BundleContext context, ConfigurationAdmin admin, ServiceComponentRuntime runtime) {
        Rack rack = new Rack(new Workers());
        Components components = new Components(context, admin, runtime, rack);
        Heartbeats heartbeats = new Heartbeats(rack);
        Applications applications = new Applications(components, heartbeats, rack);
        FailSafe failSafe = new FailSafe(rack, applications, heartbeats);
        Offers offers = new Offers(context, components);
        // An application of the wiring is in control of the outputs that the wiring says, not of all that it shows.
        Publisher publisher = new Publisher(
                context,
                (handle, bundle, held) -> failSafe.setHeld(handle, bundle, held && !offers.hasApplication(bundle)));
        return new Parts(
                context, rack, new Devices(rack), heartbeats, applications, failSafe, components, offers, publisher);
    }
}
