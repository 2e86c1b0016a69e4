package io.backplane.embed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.jar.JarFile;
import org.osgi.framework.Constants;

/**
 * What a distribution has for embedding.
 *
 * @param bundles in the order in which they start, without the API, which the program shares with them
 * @param exports the API's packages, as in its manifest
 */
record Installation(Path folder, String version, List<Path> bundles, String exports) {
    private static final String LIST = "embedding/bundles.txt";

    static Installation at(Path given) throws IOException {
        Path folder = given.toAbsolutePath();
        if (!Files.isRegularFile(folder.resolve(LIST))) {
            throw new IOException(folder + " is no distribution of Backplane: it lacks " + LIST);
        }
        List<Path> bundles = new ArrayList<>(Files.readAllLines(folder.resolve(LIST)).stream()
                .map(folder::resolve)
                .toList());
        String version = ownVersion();
        Path api = folder.resolve("bundles/backplane-api-" + version + ".jar");
        if (!bundles.remove(api)) {
            throw new IOException(folder + " does not hold Backplane " + version
                    + ", which is on the class path; use the jars in its embedding/lib");
        }
        try (JarFile jar = new JarFile(api.toFile())) {
            String exports = jar.getManifest().getMainAttributes().getValue(Constants.EXPORT_PACKAGE);
            return new Installation(folder, version, bundles, exports);
        }
    }

    /** A manifest would not survive being merged into the program's jar. */
    private static String ownVersion() throws IOException {
        try (InputStream in = Objects.requireNonNull(Installation.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), UTF_8).strip();
        }
    }
}
