package io.backplane.linux.internal;

import io.backplane.linux.Holder;
import io.backplane.linux.Host;
import io.backplane.platform.Platform;
import java.util.Optional;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Offers the host. It is immediate, so that it and its kept descriptors stay while no backend is installed. */
@Component(service = Host.class, immediate = true)
public final class HostComponent extends Host {
    private final Optional<Holder> holder;

    @Activate
    public HostComponent(BundleContext context) {
        super(context::getProperty);
        holder = Holder.of(this, Boolean.parseBoolean(context.getProperty(Platform.OFFLINE)));
    }

    @Deactivate
    void stop() {
        holder.ifPresent(Holder::park);
        keeper().close();
        holder.ifPresent(Holder::close);
    }
}
