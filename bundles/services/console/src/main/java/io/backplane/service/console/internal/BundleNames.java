package io.backplane.service.console.internal;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.Converter;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Lets the shell's commands name a bundle by its id, its symbolic name or the end of that, such as {@code lm75}. */
final class BundleNames implements Converter {
    private final BundleContext framework;

    BundleNames(BundleContext framework) {
        this.framework = framework;
    }

    /** Felix's {@code start} takes text and knows only ids and URLs, so it never asks a converter. */
    String withIds(String line) {
        return line.strip().startsWith("start ")
                ? Stream.of(line.strip().split(" ", -1))
                        .skip(1)
                        .map(word -> convert(Bundle.class, word) instanceof Bundle bundle
                                ? Long.toString(bundle.getBundleId())
                                : word)
                        .collect(Collectors.joining(" ", "start ", ""))
                : line;
    }

    @Override
    public @Nullable Object convert(Class<?> type, Object given) {
        if (type != Bundle.class) {
            return null;
        }
        String name = given.toString().replace('-', '.');
        List<Bundle> named = Stream.of(framework.getBundles())
                .filter(bundle -> name.matches("[0-9]+")
                        ? name.equals(Long.toString(bundle.getBundleId()))
                        : ("." + bundle.getSymbolicName()).replace('-', '.').endsWith("." + name))
                .toList();
        List<Bundle> exact = named.stream()
                .filter(bundle -> given.toString().equals(bundle.getSymbolicName()))
                .toList();
        return named.size() == 1 ? named.get(0) : exact.size() == 1 ? exact.get(0) : null;
    }

    @Override
    public @Nullable CharSequence format(Object value, int level, Converter others) {
        return value instanceof Bundle bundle
                ? bundle.getBundleId() + " " + bundle.getSymbolicName() + " " + bundle.getVersion()
                : null;
    }
}
