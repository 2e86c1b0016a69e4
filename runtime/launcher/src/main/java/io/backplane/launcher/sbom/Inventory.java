package io.backplane.launcher.sbom;

import io.backplane.launcher.sbom.Component.Coordinates;
import io.backplane.store.Artifact;
import io.backplane.store.Lineup;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The jars of a release and of the launcher that runs it. Equal jars give equal documents. */
public final class Inventory {
    private static final String RULE = "-".repeat(100);

    private final String version;
    private final String release;
    private final String label;
    private final List<Component> jars;

    private Inventory(String version, String release, String label, List<Component> jars) {
        this.version = version;
        this.release = release;
        this.label = label;
        this.jars = jars;
    }

    /**
     * Reads every jar.
     *
     * @param version the launcher's
     * @param classPath the folder of the launcher's jars
     */
    public static Inventory of(String version, String release, String label, Lineup lineup, Path classPath)
            throws IOException {
        List<Component> found = new ArrayList<>();
        for (Artifact artifact : lineup.artifacts()) {
            // A jar that no feature lists has the group "bundle", and its symbolic name for an artifact.
            String[] id = artifact.id().split(":", -1);
            found.add(scan(
                    artifact.file(), new Coordinates(id[0].equals("bundle") ? "" : id[0], id[1], id[id.length - 1])));
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(classPath, "*.jar")) {
            for (Path file : files) {
                found.add(scan(file, JarScan.named(file.getFileName().toString())));
            }
        }
        // The framework is on the class path too.
        Map<String, Component> byDigest = new TreeMap<>();
        found.forEach(jar -> byDigest.putIfAbsent(jar.sha256(), jar));
        List<Component> jars = new ArrayList<>(byDigest.values());
        jars.sort(Comparator.comparing(jar -> jar.id().toString()));
        return new Inventory(version, release, label, jars);
    }

    private static Component scan(Path file, Coordinates listed) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            return JarScan.read(in, listed);
        }
    }

    /** Returns the software bill of materials. */
    public String cycloneDx() {
        return CycloneDx.write(version, release, label, jars);
    }

    /** Returns each work of others with its licence, and then the licences and notices in the jars, each once. */
    public String notices() {
        Map<String, String> licences = new TreeMap<>();
        Map<String, Set<String>> hosts = new TreeMap<>();
        Map<String, Set<String>> texts = new LinkedHashMap<>();
        for (Component jar : jars) {
            for (Component part : jar.flattened().toList()) {
                part.texts()
                        .forEach((file, text) -> texts.computeIfAbsent(
                                        text.replace("\r\n", "\n").strip(), unused -> new TreeSet<>())
                                .add(file + " of " + part.id()));
                if (part.isThirdParty()) {
                    String declared = part.declaredLicence().isEmpty() ? "not stated" : part.declaredLicence();
                    licences.put(
                            part.id().toString(),
                            KnownLibraries.licence(part.id()).orElse(declared));
                    hosts.computeIfAbsent(part.id().toString(), unused -> new TreeSet<>())
                            .add(
                                    part.id().equals(jar.id())
                                            ? "its own jar"
                                            : jar.id().name());
                }
            }
        }
        StringBuilder out = new StringBuilder("Third-party notices for release " + release + " (" + label + ")\n\n");
        out.append("Each work is named by its Maven coordinates, if it has any. The sources of those that come with\n");
        out.append("Backplane are published under the same coordinates; those of libffi are with JNA's.\n");
        licences.forEach((name, licence) -> out.append("\n" + name + "\n    Licence: " + licence + "\n    In: "
                + String.join(", ", hosts.getOrDefault(name, Set.of())) + "\n"));
        texts.forEach((text, sources) ->
                out.append("\n" + RULE + "\n" + String.join("\n", sources) + "\n" + RULE + "\n\n" + text + "\n"));
        return out.toString();
    }
}
