package io.backplane.core.internal.osgi;

import io.backplane.core.internal.plan.Provider;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.port.HardwareException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.Version;

/** A registered service, which is only got when something needs it. */
final class Offer<S> implements Provider<S> {
    /** Better first: by ranking, then by version, and of equals the one that was there before. */
    static final Comparator<Offer<?>> PREFERENCE = Comparator.<Offer<?>>comparingInt(offer -> offer.ranking)
            .thenComparing(offer -> offer.version)
            .reversed()
            .thenComparingLong(offer -> offer.id);

    private final BundleContext context;
    private final Components components;
    private final List<String> names;
    private final long bundleId;
    private final String label;
    private final String location;
    private final Version version;
    private final int ranking;
    private final long id;
    private volatile @Nullable ServiceReference<S> reference;
    private volatile @Nullable S service;

    Offer(BundleContext context, Components components, ServiceReference<S> reference, Bundle bundle) {
        this.context = context;
        this.components = components;
        this.reference = reference;
        this.names = names(reference.getProperty(Offers.NAMES));
        this.bundleId = bundle.getBundleId();
        this.label = Offers.label(bundle);
        this.location = bundle.getLocation();
        this.version = bundle.getVersion();
        this.ranking = reference.getProperty(Constants.SERVICE_RANKING) instanceof Integer given ? given : 0;
        this.id = (Long) reference.getProperty(Constants.SERVICE_ID);
    }

    private static List<String> names(@Nullable Object property) {
        Collection<?> names = property instanceof Object[] array
                ? Arrays.asList(array)
                : property instanceof Collection<?> many ? many : property == null ? List.of() : List.of(property);
        return names.stream().map(name -> Spelling.fold(name.toString())).toList();
    }

    @Override
    public S get() {
        S known = service;
        ServiceReference<S> present = reference;
        if (known != null) {
            return known;
        }
        S got = present == null ? null : context.getService(present);
        if (got == null) {
            Bundle bundle = present == null ? null : present.getBundle();
            throw new HardwareException(
                    HardwareException.Kind.GONE,
                    label
                            + (bundle == null
                                    ? " has been stopped"
                                    : " cannot be used: "
                                            + components
                                                    .trouble(bundle, Set.of())
                                                    .orElse("its component cannot be made; see the log")));
        }
        synchronized (this) {
            service = reference == null ? null : got;
        }
        return got;
    }

    @Override
    public boolean isPresent() {
        return reference != null;
    }

    @Override
    public String bundle() {
        return label;
    }

    @Override
    public String location() {
        return location;
    }

    List<String> names() {
        return names;
    }

    long bundleId() {
        return bundleId;
    }

    synchronized void withdraw() {
        reference = null;
        service = null;
    }
}
