package io.backplane.itests.container;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds every bundle of the distribution to the rules in docs/architecture.md. */
class DependencyRulesIT {
    private static final String API = "io.backplane.api";
    private static final String NATIVE = "io.backplane.native";

    private record Jar(
            String name, Set<String> imports, Set<String> exports, Set<String> packages, Attributes headers) {
        static Jar read(Path path) {
            try (JarFile file = new JarFile(path.toFile())) {
                Attributes headers = file.getManifest().getMainAttributes();
                Set<String> packages = file.stream()
                        .map(JarEntry::getName)
                        .filter(entry -> entry.endsWith(".class") && entry.contains("/"))
                        .map(entry -> entry.substring(0, entry.lastIndexOf('/')).replace('/', '.'))
                        .collect(Collectors.toSet());
                String name = clauses(headers, "Bundle-SymbolicName").iterator().next();
                return new Jar(
                        name,
                        clauses(headers, "Import-Package"),
                        clauses(headers, "Export-Package"),
                        packages,
                        headers);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static Set<String> clauses(Attributes headers, String header) {
            String value = headers.getValue(header);
            return value == null
                    ? Set.of()
                    : Stream.of(value.replaceAll("\"[^\"]*\"", "").split(","))
                            .map(clause -> clause.replaceAll(";.*", "").strip())
                            .collect(Collectors.toSet());
        }

        boolean is(String... kinds) {
            return Stream.of(kinds).anyMatch(kind -> name.startsWith("io.backplane." + kind));
        }
    }

    private final Jar api = Jar.read(BundleCopy.shipped("backplane-api"));
    private final Jar nativeCalls = Jar.read(BundleCopy.shipped("backplane-native"));

    @Test
    void everyShippedBundleKeepsTheRules() throws IOException {
        List<Jar> jars;
        try (Stream<Path> files = Files.list(Backplane.distribution().resolve("bundles"))) {
            jars = files.filter(file -> file.getFileName().toString().startsWith("backplane-"))
                    .map(Jar::read)
                    .toList();
        }
        assertThat(jars).map(Jar::name).contains(API, NATIVE, "io.backplane.core", "io.backplane.driver.lm75");
        assertThat(jars.stream().flatMap(jar -> breaches(jar).stream())).isEmpty();
        List<String> packages = jars.stream()
                .flatMap(jar -> jar.packages().stream())
                // These libraries are no bundles: each is built into the bundles that use it.
                .filter(name -> name.startsWith("io.backplane.")
                        && !name.matches("io\\.backplane\\.(needs|service\\.(common|uplink))"))
                .toList();
        assertThat(packages).as("no bundle carries a copy of another's code").doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({
        "driver-lm75, Import-Package, io.backplane.core.internal",
        "driver-lm75, Import-Package, io.backplane.driver.at24.internal",
        "driver-lm75, Import-Package, io.backplane.linux",
        "bus-linux-i2c, Import-Package, com.sun.jna",
        "api, Import-Package, org.apache.felix.scr",
        "app-fan-controller, Import-Package, io.backplane.store",
        "block-fan-group, Import-Package, io.backplane.core.internal.claim",
        "core, Export-Package, io.backplane.core.internal",
        "service-console, Require-Bundle, io.backplane.core"
    })
    void aBreachIsNoticed(String artifact, String header, String value, @TempDir Path folder) {
        Path jar = BundleCopy.of("backplane-" + artifact).header(header, value).writeTo(folder.resolve("b.jar"));
        assertThat(breaches(Jar.read(jar))).singleElement().asString().contains(value);
    }

    private List<String> breaches(Jar jar) {
        List<String> breaches = new ArrayList<>();
        jar.imports().stream()
                .filter(name -> !mayImport(jar, name))
                .forEach(name -> breaches.add(jar.name() + " imports " + name));
        if (!jar.is("api", "native", "bus.c.backend") && !jar.exports().isEmpty()) {
            breaches.add(jar.name() + " exports " + jar.exports());
        }
        for (String header : List.of("Require-Bundle", "DynamicImport-Package", "Fragment-Host")) {
            if (jar.headers().getValue(header) != null) {
                breaches.add(
                        jar.name() + " has " + header + ": " + jar.headers().getValue(header));
            }
        }
        if (jar.is("board") && !jar.packages().isEmpty()) {
            breaches.add(jar.name() + " holds code");
        }
        return breaches;
    }

    private boolean mayImport(Jar jar, String name) {
        if (api.exports().contains(name) || name.startsWith("org.slf4j") || name.startsWith("org.osgi.")) {
            return true;
        }
        if (nativeCalls.exports().contains(name)) {
            return jar.is("native", "bus.linux", "bus.c.backend", "service.systemd");
        }
        if (name.startsWith("com.sun.jna")) {
            return jar.name().equals(NATIVE);
        }
        if (name.startsWith("io.backplane.")) {
            // The launcher lends its release store and its log to the services that command them.
            return (name.equals("io.backplane.store") && jar.is("service.updater"))
                    || (name.equals("io.backplane.logging") && jar.is("service.console"));
        }
        return jar.is("core", "service");
    }
}
