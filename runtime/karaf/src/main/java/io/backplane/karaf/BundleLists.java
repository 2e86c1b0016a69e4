package io.backplane.karaf;

import io.backplane.store.Artifact;
import io.backplane.store.Lineup;
import io.backplane.store.RealDisk;
import io.backplane.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes what an embedded platform consists of: as a Karaf feature, and as a plain list for any other host. */
public final class BundleLists {
    /** These serve the launcher, or only ever run under it. */
    private static final Set<String> LEFT_OUT = Set.of("updater", "systemd", "scaffold");

    private static final String EMBEDDING = "backplane-service-embedding";

    private BundleLists() {}

    /** Takes the folder that holds {@code features}, the version, and the folder to write. */
    public static void main(String[] args) throws IOException {
        Path project = Path.of(args[0]);
        String version = args[1];
        Path out = Files.createDirectories(Path.of(args[2]));
        Lineup all = Store.empty(out, project, new RealDisk()).load(List.of());
        // What is only installed is started by a command that an embedded platform lacks.
        List<Artifact> bundles = all.inUse(property -> false).artifacts().stream()
                .filter(artifact -> artifact.use() == Artifact.Use.START && !LEFT_OUT.contains(artifact.feature()))
                .toList();
        Files.write(
                out.resolve("bundles.txt"),
                Stream.concat(
                                bundles.stream()
                                        .map(artifact ->
                                                "bundles/" + artifact.file().getFileName()),
                                Stream.of("embedding/" + EMBEDDING + "-" + version + ".jar"))
                        .toList());
        String elements = bundles.stream().map(BundleLists::element).collect(Collectors.joining());
        Files.writeString(out.resolve("karaf-features.xml"), features(version, elements));
    }

    /** Karaf's default start level is 80. The embedding bundle starts after the drivers, and stops before them. */
    private static String features(String version, String elements) {
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <features xmlns="http://karaf.apache.org/xmlns/features/v1.6.0" name="backplane-%1$s">
                  <feature name="backplane" version="%1$s" description="The Backplane driver platform">
                %2$s    <bundle start-level="90">mvn:io.backplane/%3$s/%1$s</bundle>
                    <capability>osgi.service;effective:=active;objectClass=io.backplane.platform.Platform</capability>
                  </feature>
                </features>
                """.formatted(version, elements, EMBEDDING);
    }

    /** Karaf installs a library only if it has none that fits, so it never gets a second Declarative Services. */
    private static String element(Artifact bundle) {
        if (bundle.id().split(":", -1).length != 3) {
            throw new IllegalArgumentException(bundle.id() + " is not of the form group:artifact:version");
        }
        return "    <bundle" + (bundle.id().startsWith("io.backplane:") ? "" : " dependency=\"true\"") + ">mvn:"
                + bundle.id().replace(':', '/') + "</bundle>\n";
    }
}
