package io.backplane.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes the demo's upgrades from the installation's own bundles, so that it needs no compiler. */
final class NewVersions {
    private static final String FAULTY = "io.backplane.demo.FaultyDriver";
    private static final Pattern IMPLEMENTATION = Pattern.compile("<implementation class=\"[^\"]*\"");

    private final Path bundles;
    private final Path folder;

    NewVersions(Path installation, Path folder) {
        this.bundles = installation.resolve("bundles");
        this.folder = folder;
    }

    /** Writes a bundle again with its version raised by one, and returns the file's name. */
    String next(String kind, String name) throws IOException {
        return copy(kind, name, 1, false);
    }

    /** Writes a still later version of a driver, with {@link FaultyDriver} in place of its code. */
    String faulty(String name) throws IOException {
        return copy("driver", name, 2, true);
    }

    private String copy(String kind, String name, int step, boolean faulty) throws IOException {
        try (JarFile jar = new JarFile(find("backplane-" + kind + "-" + name).toFile())) {
            Manifest manifest = new Manifest(jar.getManifest());
            Attributes headers = manifest.getMainAttributes();
            String[] parts = headers.getValue("Bundle-Version").split("\\.", -1);
            String version = parts[0] + "." + parts[1] + "." + (Integer.parseInt(parts[2]) + step);
            headers.putValue("Bundle-Version", version);
            String file = name + "-" + version + ".jar";
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(folder.resolve(file)), manifest)) {
                for (JarEntry entry : jar.stream().toList()) {
                    if (!entry.isDirectory() && !entry.getName().equals(JarFile.MANIFEST_NAME)) {
                        byte[] content = jar.getInputStream(entry).readAllBytes();
                        out.putNextEntry(new JarEntry(entry.getName()));
                        out.write(faulty && entry.getName().endsWith("Driver.xml") ? redirect(content) : content);
                    }
                }
                if (faulty) {
                    addFaultyDriver(out);
                }
            }
            return file;
        }
    }

    private Path find(String artifact) throws IOException {
        try (Stream<Path> jars = Files.list(bundles)) {
            return jars.filter(jar -> jar.getFileName().toString().matches(artifact + "-[0-9].*\\.jar"))
                    .findFirst()
                    .orElseThrow(() -> new IOException(bundles + " has no " + artifact + "."));
        }
    }

    private static byte[] redirect(byte[] component) {
        return IMPLEMENTATION
                .matcher(new String(component, UTF_8))
                .replaceFirst("<implementation class=\"" + FAULTY + "\"")
                .getBytes(UTF_8);
    }

    private static void addFaultyDriver(JarOutputStream out) throws IOException {
        String file = FAULTY.replace('.', '/') + ".class";
        try (InputStream code = Objects.requireNonNull(NewVersions.class.getResourceAsStream("/" + file))) {
            out.putNextEntry(new JarEntry(file));
            code.transferTo(out);
        }
    }
}
