package io.backplane.launcher;

import java.lang.reflect.Field;
import java.util.concurrent.ConcurrentMap;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.launch.Framework;

/**
 * Felix 7 keeps a bundle's count of uses of a service for as long as the service lives, even at zero and after the
 * bundle is uninstalled. That holds on to about 8 KiB for each swap, and no public call clears it.
 */
final class UsageCounts {
    private UsageCounts() {}

    static void dropOnUninstall(Framework felix) {
        try {
            if (field(field(felix, "m_registry"), "m_inUseMap") instanceof ConcurrentMap<?, ?> byBundle) {
                felix.getBundleContext().addBundleListener((SynchronousBundleListener) event -> {
                    if (event.getType() == BundleEvent.UNINSTALLED) {
                        byBundle.remove(event.getBundle());
                    }
                });
            }
        } catch (ReflectiveOperationException e) {
            // A release may bring another version of Felix, which is left as it is.
        }
    }

    private static Object field(Object owner, String name) throws ReflectiveOperationException {
        Field field = owner.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field.get(owner);
    }
}
