package io.backplane.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;

/**
 * What a jar is for, read without running any of it. The answer is a set of words, each a kind, a colon and a name.
 *
 * <p>A bundle that does nothing until one of its services is asked for by name has {@code bundle:} with its symbolic
 * name, and a {@code driver:}, {@code model:}, {@code app:} or {@code command:} for each name that it offers. A bundle
 * that fetches such kinds from the {@link Shelf} has an {@code asks:} for each. Any other has no word.
 */
final class Contents {
    static final String BUNDLE = "bundle:";
    static final String ASKS = "asks:";

    private static final Map<String, String> KINDS = Map.of(
            "io.backplane.driver.Driver", "driver:",
            "io.backplane.sim.ChipModel", "model:",
            "io.backplane.app.ControlLoop", "app:",
            "io.backplane.app.Application", "app:",
            "io.backplane.platform.Command", "command:");

    /** With any of these a bundle acts, or serves others, by merely being there. */
    private static final List<String> ACTING =
            List.of(Constants.BUNDLE_ACTIVATOR, Constants.EXPORT_PACKAGE, Constants.FRAGMENT_HOST, "Backplane-Boards");

    private static final int MAX_DESCRIPTION = 1 << 16;

    // These match what bnd writes. A description in any other form is left to Declarative Services, at the start.
    private static final Pattern COMPONENT = Pattern.compile("<scr:component(?![^>]*\\s(immediate|factory)\\s*=)");
    private static final Pattern SERVICE = Pattern.compile("<provide\\s+(?:interface=\")?([^\"]*)");
    private static final Pattern NAMES = Pattern.compile(
            "<property name=\"backplane.names\" type=\"String\"(?: value=\"([\\w.-]+)\"/>|>([\\w.\\s-]+)</)");
    private static final Pattern OTHER_CAPABILITY = Pattern.compile("(^|,)\\s*+(?!osgi.service;)");

    private Contents() {}

    static Set<String> of(Path file) {
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            Manifest manifest = jar.getManifest();
            return manifest == null ? Set.of() : of(jar, manifest.getMainAttributes());
        } catch (IOException damaged) {
            // Installing it will say what is wrong.
            return Set.of();
        }
    }

    private static Set<String> of(JarFile jar, Attributes headers) throws IOException {
        Set<String> words = new TreeSet<>();
        String asks = headers.getValue("Backplane-Shelf");
        if (asks != null) {
            for (String kind : asks.split(",", -1)) {
                words.add(ASKS + kind.strip());
            }
            return words;
        }
        String components = headers.getValue("Service-Component");
        String name = Objects.toString(headers.getValue(Constants.BUNDLE_SYMBOLICNAME), "")
                .split(";", 2)[0]
                .strip();
        String provides = Objects.toString(headers.getValue(Constants.PROVIDE_CAPABILITY), "osgi.service;");
        if (components == null
                || !name.matches("[\\w.-]+")
                || looksForOffers(name, headers::getValue)
                || ACTING.stream().anyMatch(header -> headers.getValue(header) != null)
                || OTHER_CAPABILITY
                        .matcher(provides.replaceAll("\"[^\"]*\"", ""))
                        .find()) {
            return Set.of();
        }
        for (String path : components.split(",", -1)) {
            ZipEntry entry = jar.getEntry(path.strip());
            if (entry == null) {
                return Set.of();
            }
            try (InputStream in = jar.getInputStream(entry)) {
                byte[] description = in.readNBytes(MAX_DESCRIPTION);
                if (in.read() >= 0 || !addOffers(new String(description, UTF_8), words)) {
                    return Set.of();
                }
            }
        }
        words.add(BUNDLE + name);
        return words;
    }

    /** Returns whether a user's bundle may look for drivers in the service registry, as one that wraps another does. */
    static boolean looksForOffers(String symbolicName, Function<String, @Nullable String> headers) {
        if (symbolicName.startsWith("io.backplane.")) {
            return false;
        }
        String imports = Objects.toString(headers.apply(Constants.IMPORT_PACKAGE), "");
        String requires = Objects.toString(headers.apply(Constants.REQUIRE_CAPABILITY), "");
        return KINDS.keySet().stream().anyMatch(requires::contains)
                || (imports.contains("org.osgi.framework")
                        && (imports.contains("io.backplane.driver") || imports.contains("io.backplane.sim")));
    }

    /** Returns whether this describes one component, which is made only when it is asked for by a name. */
    private static boolean addOffers(String description, Set<String> words) {
        Matcher names = NAMES.matcher(description);
        List<String> services =
                SERVICE.matcher(description).results().map(one -> one.group(1)).toList();
        if (description.indexOf("<scr:component") != description.lastIndexOf("<scr:component")
                || !COMPONENT.matcher(description).find()
                || !names.find()
                || services.isEmpty()
                || !KINDS.keySet().containsAll(services)) {
            return false;
        }
        String listed = names.group(1) != null ? names.group(1) : names.group(2);
        for (String service : services) {
            for (String name : listed.strip().split("\\s+", -1)) {
                words.add(KINDS.get(service) + name.toLowerCase(Locale.ROOT));
            }
        }
        return true;
    }
}
