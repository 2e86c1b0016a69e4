package io.backplane.linux.internal;

import io.backplane.linux.Host;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Offers the host. It is immediate, so that it and its kept descriptors stay while no backend is installed. */
@Component(service = Host.class, immediate = true)
public final class HostComponent extends Host {
    @Activate
    public HostComponent(BundleContext context) {
        super(context::getProperty);
    }

    @Deactivate
    void stop() {
        keeper().close();
    }
}
