package io.backplane.core.internal;

import io.backplane.core.internal.app.Applications;
import io.backplane.core.internal.app.FailSafe;
import io.backplane.core.internal.app.Heartbeats;
import io.backplane.core.internal.device.Parts;
import io.backplane.core.internal.device.Rack;
import io.backplane.core.internal.device.Sampler;
import io.backplane.core.internal.device.Workers;
import io.backplane.core.internal.kept.Memories;
import io.backplane.core.internal.osgi.Components;
import io.backplane.core.internal.osgi.Offers;
import io.backplane.core.internal.osgi.Publisher;
import io.backplane.core.internal.osgi.Tenants;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;

/** The core's collaborators, which live as long as it does. */
record Assembly(
        BundleContext context,
        Rack rack,
        Parts parts,
        Sampler sampler,
        Heartbeats heartbeats,
        Applications applications,
        FailSafe failSafe,
        Components components,
        Offers offers,
        Tenants tenants,
        Publisher publisher) {

    static Assembly assemble(
            BundleContext context,
            ConfigurationAdmin admin,
            ServiceComponentRuntime runtime,
            Memories memories,
            LauncherLink launcher) {
        Rack rack = new Rack(new Workers(), memories);
        Parts parts = new Parts(rack);
        Components components = new Components(context, admin, runtime, rack);
        Heartbeats heartbeats = new Heartbeats(rack);
        Applications applications = new Applications(components, heartbeats, rack, parts);
        Offers offers = new Offers(context, components, launcher.shelf());
        Tenants tenants = new Tenants(offers, applications);
        return new Assembly(
                context,
                rack,
                parts,
                new Sampler(rack),
                heartbeats,
                applications,
                new FailSafe(rack),
                components,
                offers,
                tenants,
                new Publisher(context, tenants));
    }
}
