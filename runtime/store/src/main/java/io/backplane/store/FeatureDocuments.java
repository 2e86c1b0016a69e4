package io.backplane.store;

import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Reads and writes OSGi Feature documents (Compendium chapter 159): those that people write, and releases. */
public final class FeatureDocuments {
    private static final String EXTENSIONS = "extensions";
    private static final String FRAMEWORK = "launch-framework";
    private static final String PROPERTIES = "framework-launching-properties";
    private static final String OURS = "backplane";

    private FeatureDocuments() {}

    /** Reads all features of an installation. */
    static Lineup installed(Path installation) throws IOException {
        List<Path> files = new ArrayList<>();
        try (DirectoryStream<Path> folder = Files.newDirectoryStream(installation.resolve("features"), "*.json")) {
            folder.forEach(files::add);
        }
        Collections.sort(files);
        List<Artifact> artifacts = new ArrayList<>();
        Map<String, Feature> features = new LinkedHashMap<>();
        for (Path file : files) {
            Lineup one = feature(file.toString(), Files.readAllBytes(file), installation.resolve("bundles"));
            // The feature with the framework holds what all others build on, so it starts first and stops last.
            boolean base = one.artifacts().stream().anyMatch(artifact -> artifact.use() == Artifact.Use.FRAMEWORK);
            artifacts.addAll(base ? 0 : artifacts.size(), one.artifacts());
            features.putAll(one.features());
        }
        Set<String> seen = new HashSet<>();
        artifacts.removeIf(artifact -> !seen.add(artifact.id()));
        return new Lineup(artifacts, features, Optional.empty(), Map.of());
    }

    /**
     * Reads one feature. Its name is the artifact of its id, without a leading {@code backplane-feature-}.
     *
     * @param jars the folder in which its jars are expected, under Maven's file names
     */
    public static Lineup feature(String what, byte[] content, Path jars) throws IOException {
        return Documents.read(what, content, document -> {
            String id = document.getString("id", "");
            Artifact.fileName(id);
            String name = id.split(":", -1)[1].replace("backplane-feature-", "");
            if (!Documents.at(document, "configurations").isEmpty()) {
                throw new IllegalArgumentException("'configurations' are not supported; settings go in the wiring");
            }
            List<Artifact> artifacts = new ArrayList<>();
            forEachArtifact(document, (entry, use) -> {
                String artifact = entry.getString("id");
                artifacts.add(new Artifact(artifact, name, use, jars.resolve(Artifact.fileName(artifact)), "", "", ""));
            });
            Feature feature = new Feature(
                    Documents.at(document, EXTENSIONS, OURS, "json").getString("when", ""),
                    Documents.texts(Documents.at(document, EXTENSIONS, PROPERTIES, "json")));
            return new Lineup(artifacts, Map.of(name, feature), Optional.empty(), Map.of());
        });
    }

    static Lineup release(String what, byte[] content, Function<String, Path> stored) throws IOException {
        return Documents.read(what, content, document -> {
            JsonObject ours = Documents.at(document, EXTENSIONS, OURS, "json");
            Documents.requireFormat(what, ours.getInt("format"));
            List<Artifact> artifacts = new ArrayList<>();
            forEachArtifact(
                    document,
                    (entry, use) -> artifacts.add(new Artifact(
                            entry.getString("id"),
                            entry.getString("feature"),
                            use,
                            stored.apply(entry.getString("sha256")),
                            entry.getString("symbolic-name"),
                            entry.getString("bundle-version"),
                            entry.getString("sha256"))));
            Map<String, Feature> features = new LinkedHashMap<>();
            for (String name : Documents.at(ours, "features").keySet()) {
                JsonObject feature = Documents.at(ours, "features", name);
                features.put(
                        name,
                        new Feature(feature.getString("when"), Documents.texts(Documents.at(feature, "properties"))));
            }
            Map<String, Long> serials = new TreeMap<>();
            Documents.at(ours, "serials")
                    .forEach((item, serial) -> serials.put(item, ((JsonNumber) serial).longValue()));
            Optional<Path> wiring =
                    Optional.ofNullable(ours.getString("wiring", null)).map(stored);
            return new Lineup(artifacts, features, wiring, serials);
        });
    }

    static byte[] write(String id, String label, Lineup lineup) {
        JsonArrayBuilder bundles = Documents.array(List.of());
        JsonArrayBuilder framework = Documents.array(List.of());
        for (Artifact artifact : lineup.artifacts()) {
            (artifact.use() == Artifact.Use.FRAMEWORK ? framework : bundles)
                    .add(Documents.object()
                            .add("id", artifact.id())
                            .add("symbolic-name", artifact.name())
                            .add("bundle-version", artifact.version())
                            .add("sha256", artifact.sha256())
                            .add("feature", artifact.feature())
                            .add("start", artifact.use() != Artifact.Use.INSTALL));
        }
        JsonObjectBuilder features = Documents.object();
        lineup.features()
                .forEach((name, feature) -> features.add(
                        name,
                        Documents.object()
                                .add("when", feature.when())
                                .add("properties", Documents.object(feature.properties()))));
        JsonObjectBuilder ours = Documents.object()
                .add("format", Documents.FORMAT)
                .add("features", features)
                .add("serials", Documents.object(lineup.serials()));
        lineup.wiring().ifPresent(file -> ours.add("wiring", String.valueOf(file.getFileName())));
        JsonObjectBuilder extensions = Documents.object()
                .add(FRAMEWORK, Documents.object().add("type", "artifacts").add("artifacts", framework))
                .add(OURS, Documents.object().add("type", "json").add("json", ours));
        return Documents.write(Documents.object()
                .add("feature-resource-version", "1.0")
                .add("id", "io.backplane:backplane-release:" + id)
                .add("name", label)
                .add("bundles", bundles)
                .add(EXTENSIONS, extensions));
    }

    private static void forEachArtifact(JsonObject document, BiConsumer<JsonObject, Artifact.Use> action) {
        for (JsonValue item : Documents.items(Documents.at(document, EXTENSIONS, FRAMEWORK), "artifacts")) {
            action.accept(entry(item), Artifact.Use.FRAMEWORK);
        }
        for (JsonValue item : Documents.items(document, "bundles")) {
            JsonObject entry = entry(item);
            action.accept(entry, entry.getBoolean("start", true) ? Artifact.Use.START : Artifact.Use.INSTALL);
        }
    }

    /** An artifact may be written as its id alone. */
    private static JsonObject entry(JsonValue item) {
        return item instanceof JsonObject object
                ? object
                : Documents.object().add("id", item).build();
    }
}
