package io.backplane.itests.container;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.platform.Platform;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ops4j.pax.exam.CoreOptions;
import org.ops4j.pax.exam.Option;
import org.osgi.framework.Constants;

/** Turns the distribution's feature documents into a Pax Exam configuration. This runs outside the container. */
final class ShippedFeatures {
    private ShippedFeatures() {}

    static Option[] options() throws IOException {
        Path work = Backplane.project().resolve("itests/container/target/fixtures");
        Path wiring = Files.writeString(Fixtures.writeTo(work).resolve("wiring.yaml"), "board: sabrelite\n");
        List<Option> options = new ArrayList<>(List.of(
                CoreOptions.junitBundles(),
                CoreOptions.frameworkProperty(Platform.SIMULATE).value("true"),
                CoreOptions.frameworkProperty(Platform.HOME)
                        .value(work.resolve("home").toString()),
                CoreOptions.frameworkProperty(Platform.WIRING).value(wiring.toString())));
        try (Stream<Path> files = Files.list(Backplane.distribution().resolve("features"))) {
            for (Path file : files.sorted().toList()) {
                try (JsonReader reader = Json.createReader(Files.newBufferedReader(file))) {
                    add(reader.readObject(), options);
                }
            }
        }
        return options.toArray(Option[]::new);
    }

    private static void add(JsonObject feature, List<Option> options) {
        if (extension(feature, "backplane").containsKey("when")) {
            return;
        }
        for (JsonObject bundle : feature.getJsonArray("bundles").getValuesAs(JsonObject.class)) {
            String artifact = bundle.getString("id").split(":", -1)[1];
            options.add(CoreOptions.bundle(BundleCopy.shipped(artifact).toUri().toString())
                    .start(bundle.getBoolean("start", true)));
        }
        JsonObject properties = extension(feature, "framework-launching-properties");
        for (String key : properties.keySet()) {
            options.add(
                    key.equals(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA)
                            ? CoreOptions.systemPackages(
                                    properties.getString(key).split(",", -1))
                            : CoreOptions.frameworkProperty(key).value(properties.getString(key)));
        }
    }

    private static JsonObject extension(JsonObject feature, String name) {
        JsonObject extensions = feature.getJsonObject("extensions");
        return extensions == null || !extensions.containsKey(name)
                ? JsonObject.EMPTY_JSON_OBJECT
                : extensions.getJsonObject(name).getJsonObject("json");
    }
}
