package io.backplane.service.updater.internal;

import io.backplane.needs.Needs;
import io.backplane.store.Artifact;
import io.backplane.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/** Finds the Java packages that bundles import from nowhere. It goes by name: versions are left to the unit. */
record Imports(BundleContext framework, Store store) {
    /** Returns a line for each of these bundles that needs more than they and the installation export. */
    List<String> unmet(List<Path> jars) throws IOException {
        Set<String> exported = packages(framework
                .getBundle(Constants.SYSTEM_BUNDLE_LOCATION)
                .getHeaders("")
                .get(Constants.EXPORT_PACKAGE));
        for (Path jar : jars) {
            exported.addAll(packages(jar, Constants.EXPORT_PACKAGE));
        }
        for (Artifact shipped : store.load(List.of()).artifacts()) {
            exported.addAll(packages(shipped.file(), Constants.EXPORT_PACKAGE));
        }
        List<String> lines = new ArrayList<>();
        for (Path jar : jars) {
            Set<String> missing = packages(jar, Constants.IMPORT_PACKAGE);
            missing.removeAll(exported);
            if (!missing.isEmpty()) {
                lines.add(jar.getFileName() + " needs the package" + (missing.size() > 1 ? "s " : " ")
                        + Needs.list(missing) + ", which neither Backplane nor the packed bundles provide."
                        + " Only a unit that already has that will install it" + Needs.advice(missing) + ".");
            }
        }
        return lines;
    }

    private static Set<String> packages(Path jar, String header) throws IOException {
        try (JarFile file = new JarFile(jar.toFile(), false)) {
            return packages(file.getManifest().getMainAttributes().getValue(header));
        }
    }

    /** Returns the names in a header, without the optional ones. */
    private static Set<String> packages(@Nullable String header) {
        Set<String> names = new TreeSet<>();
        String plain = header == null ? "" : header.replace("\"optional\"", "optional");
        for (String clause : plain.replaceAll("\"[^\"]*\"|\\s", "").split(",", -1)) {
            List<String> parts = List.of(clause.split(";", -1));
            if (!parts.contains("resolution:=optional")) {
                parts.stream()
                        .filter(part -> !part.isEmpty() && !part.contains("="))
                        .forEach(names::add);
            }
        }
        return names;
    }
}
