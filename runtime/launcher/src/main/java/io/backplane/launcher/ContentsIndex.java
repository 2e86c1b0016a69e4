package io.backplane.launcher;

import io.backplane.store.Artifact;
import io.backplane.store.Sha256;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The {@link Contents} of the installation's jars, written down by the build so that a start opens no jar that it does
 * not use. A line has a jar's digest, its size and name, and its words. A jar that is not listed is read.
 */
final class ContentsIndex {
    private static final String FILE = "lib/contents.txt";

    private final Map<String, String[]> lines = new HashMap<>();

    private ContentsIndex(Path installation) {
        try {
            for (String line : Files.readAllLines(installation.resolve(FILE))) {
                String[] fields = line.split(" ", -1);
                if (fields.length >= 2) {
                    lines.put(fields[0], fields);
                    lines.put(fields[1], fields);
                }
            }
        } catch (IOException absent) {
            // The start is only slower.
        }
    }

    static ContentsIndex ofInstallation() {
        return new ContentsIndex(Main.installation());
    }

    static void write(Path installation) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> jars = Files.list(installation.resolve("bundles"))) {
            for (Path jar : jars.sorted().toList()) {
                lines.add((Sha256.of(jar) + " " + stamp(jar) + " " + String.join(" ", Contents.of(jar))).strip());
            }
        }
        Files.write(installation.resolve(FILE), lines);
    }

    private static String stamp(Path jar) {
        return jar.toFile().length() + "/" + jar.getFileName();
    }

    Set<String> of(Artifact jar) {
        String[] fields = lines.get(jar.sha256().isEmpty() ? stamp(jar.file()) : jar.sha256());
        return fields == null
                ? Contents.of(jar.file())
                : new TreeSet<>(List.of(fields).subList(2, fields.length));
    }
}
