package io.backplane.itests.upgrades;

import io.backplane.driver.Driver;
import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Result;
import io.backplane.itests.support.Signer;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.nio.file.Path;
import java.util.List;

/** The simulated fan rig in the field, and the workshop that signs its packages. */
final class Field implements AutoCloseable {
    static final Path WIRING = Backplane.example("emulated-board.yaml");
    static final String LM75 = "backplane-driver-lm75";

    final Backplane unit;
    private final Path folder;
    private final Signer shop;
    private int files;

    Field(Path folder, String... options) {
        this.folder = folder;
        unit = Backplane.in(folder);
        try {
            shop = Signer.generate(unit, "shop");
            start(options);
            shop.trusted();
        } catch (RuntimeException | AssertionError e) {
            unit.close();
            throw e;
        }
    }

    /** Starts the platform, and returns what it has said once all is up. */
    String start(String... options) {
        return unit.simulate(WIRING, options).platform().awaitOutput("is running");
    }

    String jar(BundleCopy bundle) {
        return bundle.writeTo(folder.resolve(++files + ".jar")).toString();
    }

    String jar(String artifact, String version) {
        return jar(BundleCopy.of(artifact).version(version));
    }

    String decayingDriver(String version) {
        return jar(BundleCopy.of(LM75)
                .version(version)
                .header("Service-Component", "OSGI-INF/io.backplane.driver.lm75.internal.Lm75Model.xml")
                .component(DecayingDriver.class, Driver.class, "tmp105"));
    }

    String pack(String... arguments) {
        return folder.resolve(shop.pack(++files + ".bpk", (Object[]) arguments)).toString();
    }

    Result install(String file) {
        return unit.run("install", file, "--probation", "0s");
    }

    String sensorDriver() {
        return unit.part("inlet").getString("bundle");
    }

    List<JsonObject> history() {
        return unit.run("history", "--json").succeeded().json().asJsonArray().stream()
                .map(JsonValue::asJsonObject)
                .toList();
    }

    String lastOutcome() {
        List<JsonObject> history = history();
        JsonObject last = history.get(history.size() - 1);
        return last.getString("result") + ": " + last.getString("reason");
    }

    @Override
    public void close() {
        unit.close();
    }
}
