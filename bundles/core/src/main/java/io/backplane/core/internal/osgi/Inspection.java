package io.backplane.core.internal.osgi;

import io.backplane.core.internal.wiring.TextFile;
import io.backplane.needs.Needs;
import io.backplane.platform.ChangeException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URL;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.LoggerFactory;

/** What can be told about a bundle before it is started. */
final class Inspection {
    private static final Pattern WIRED_SERVICE = Pattern.compile(
            "provide\\s+interface=\"io\\.backplane\\.(driver\\.Driver|app\\.Application|app\\.ControlLoop|sim\\.Simulator)\"");

    private Inspection() {}

    /** Refuses a file that is not a whole bundle. The framework would only notice when it loads a class. */
    static void checkJar(Path jar) throws ChangeException {
        try (JarFile file = new JarFile(jar.toFile(), false)) {
            for (JarEntry entry : Collections.list(file.entries())) {
                try (CheckedInputStream in = new CheckedInputStream(file.getInputStream(entry), new CRC32())) {
                    in.transferTo(OutputStream.nullOutputStream());
                    if (in.getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException(entry.getName() + " is damaged");
                    }
                }
            }
            Manifest manifest = file.getManifest();
            if (manifest == null || manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME) == null) {
                throw new ChangeException(
                        jar.getFileName() + " is not a bundle: it has no " + Constants.BUNDLE_SYMBOLICNAME);
            }
        } catch (NoSuchFileException e) {
            throw new ChangeException("there is no file " + jar);
        } catch (IOException e) {
            throw new ChangeException(
                    jar.getFileName() + " is not a whole jar (" + e.getMessage() + "); copy it again");
        }
    }

    /** Returns whether a bundle will offer something to the wiring, and so can start beside its predecessor. */
    static boolean servesWiring(Bundle bundle) throws IOException {
        Enumeration<URL> components = bundle.findEntries("OSGI-INF", "*.xml", false);
        for (URL component : components == null ? List.<URL>of() : Collections.list(components)) {
            try (InputStream in = component.openStream()) {
                if (WIRED_SERVICE.matcher(TextFile.read(in)).find()) {
                    return true;
                }
            }
        }
        return bundle.getHeaders("").get(Profiles.HEADER) != null;
    }

    /** Says why a bundle does not resolve. */
    static String unresolved(Bundle bundle, FrameworkWiring framework) {
        return Offers.label(bundle) + " cannot be resolved: "
                + Needs.unmet(bundle, framework)
                        .orElse("what it needs conflicts with the installed bundles, or is unresolvable itself");
    }

    /** Returns a bundle that is wired to this one, and would have to be restarted with it. */
    static Optional<Bundle> dependent(Bundle bundle) {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        return wiring == null
                ? Optional.empty()
                : wiring.getProvidedWires(null).stream()
                        .map(wire -> wire.getRequirer().getBundle())
                        .filter(other -> !other.equals(bundle))
                        .findFirst();
    }

    /** Loads and verifies a bundle's own classes now, so that callers do not wait for that during the swap. */
    static void preload(Bundle bundle) {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        for (String file : wiring.listResources(
                "/", "*.class", BundleWiring.LISTRESOURCES_LOCAL | BundleWiring.LISTRESOURCES_RECURSE)) {
            try {
                if (!file.contains("-")) {
                    // Reflection links the class, which verifies it, without running its initialiser.
                    Objects.requireNonNull(bundle.loadClass(file.substring(0, file.length() - ".class".length())
                                    .replace('/', '.'))
                            .getDeclaredConstructors());
                }
            } catch (ClassNotFoundException | LinkageError e) {
                LoggerFactory.getLogger(Inspection.class)
                        .debug("{} is left to be loaded on use: {}", file, e.toString());
            }
        }
    }
}
