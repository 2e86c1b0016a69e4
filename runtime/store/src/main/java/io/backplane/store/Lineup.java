package io.backplane.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * What a release consists of.
 *
 * @param artifacts in the order in which they start
 * @param wiring the stored wiring that it carries
 * @param serials for each bundle, feature and the wiring, the serial of the package that last changed or removed it
 */
public record Lineup(
        List<Artifact> artifacts, Map<String, Feature> features, Optional<Path> wiring, Map<String, Long> serials) {
    /** Returns this without the features whose framework property is not set. */
    public Lineup inUse(Predicate<String> isSet) {
        Map<String, Feature> used = new LinkedHashMap<>(features);
        used.values().removeIf(feature -> !feature.when().isEmpty() && !isSet.test(feature.when()));
        List<Artifact> kept = new ArrayList<>(artifacts);
        kept.removeIf(artifact -> !artifact.feature().isEmpty() && !used.containsKey(artifact.feature()));
        return new Lineup(kept, used, wiring, serials);
    }

    /** Returns the framework properties of all features. */
    public Map<String, String> properties() {
        Map<String, String> all = new TreeMap<>();
        new TreeMap<>(features).values().forEach(feature -> all.putAll(feature.properties()));
        return all;
    }

    /** Returns this with every artifact {@linkplain Artifact#examined examined}. */
    public Lineup examined() throws IOException {
        List<Artifact> examined = new ArrayList<>();
        for (Artifact artifact : artifacts) {
            examined.add(artifact.examined());
        }
        return new Lineup(examined, features, wiring, serials);
    }

    /** Returns examined artifacts by symbolic name, in their order. */
    public Map<String, Artifact> byName() {
        Map<String, Artifact> named = new LinkedHashMap<>();
        artifacts.forEach(artifact -> named.put(artifact.name(), artifact));
        return named;
    }
}
