package io.backplane.itests.benchmarks.probe;

import java.util.Objects;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;

/** Finds services as an application's references do. */
record Services(BundleContext context) {
    <T> T get(Class<T> type) {
        return context.getService(Objects.requireNonNull(context.getServiceReference(type), type.getName()));
    }

    <T> T port(Class<T> type, String name) {
        try {
            return context.getService(context.getServiceReferences(type, "(name=" + name + ")").stream()
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("there is no port " + name)));
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(name, e);
        }
    }
}
