package io.backplane.launcher.sbom;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.json.stream.JsonGenerator;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

/** Writes CycloneDX 1.6 in JSON. It gives no time, since a unit's clock may be wrong and a build is reproducible. */
final class CycloneDx {
    private final JsonGenerator json;

    private CycloneDx(JsonGenerator json) {
        this.json = json;
    }

    static String write(String version, String release, String label, List<Component> jars) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = Json.createGeneratorFactory(Map.of(JsonGenerator.PRETTY_PRINTING, true))
                .createGenerator(text)) {
            new CycloneDx(json).document(version, release, label, jars);
        }
        return text.toString().strip() + "\n";
    }

    private void document(String version, String release, String label, List<Component> jars) {
        String content = jars.stream().map(Component::sha256).collect(Collectors.joining("", release + label, ""));
        json.writeStartObject()
                .write("bomFormat", "CycloneDX")
                .write("specVersion", "1.6")
                .write("serialNumber", "urn:uuid:" + UUID.nameUUIDFromBytes(content.getBytes(UTF_8)))
                .write("version", 1);
        json.writeStartObject("metadata")
                .writeStartObject("component")
                .write("type", "application")
                .write("bom-ref", "backplane")
                .write("name", "backplane")
                .write("version", version)
                .writeStartArray("properties");
        property("backplane:release", release);
        property("backplane:label", label);
        json.writeEnd().writeEnd().writeEnd();
        components(jars, true);
        json.writeStartArray("dependencies")
                .writeStartObject()
                .write("ref", "backplane")
                .writeStartArray("dependsOn");
        jars.forEach(jar -> json.write(jar.sha256()));
        json.writeEnd().writeEnd().writeEnd().writeEnd();
    }

    /** Only the outermost are referred to: a library may be in several of them, and a reference must be unique. */
    private void components(List<Component> components, boolean referred) {
        json.writeStartArray("components");
        for (Component component : components) {
            json.writeStartObject().write("type", "library");
            writeIfKnown("bom-ref", referred ? component.sha256() : "");
            writeIfKnown("group", component.id().group());
            json.write("name", component.id().name());
            writeIfKnown("version", component.id().version());
            writeIfKnown("purl", component.id().packageUrl().orElse(""));
            if (!component.sha256().isEmpty()) {
                json.writeStartArray("hashes").writeStartObject();
                json.write("alg", "SHA-256").write("content", component.sha256());
                json.writeEnd().writeEnd();
            }
            licence(component);
            if (!component.bundle().isEmpty()) {
                json.writeStartArray("properties");
                property("backplane:symbolic-name", component.bundle());
                json.writeEnd();
            }
            if (!component.embedded().isEmpty()) {
                components(component.embedded().stream().distinct().toList(), false);
            }
            json.writeEnd();
        }
        json.writeEnd();
    }

    private void licence(Component component) {
        Optional<String> known = KnownLibraries.licence(component.id());
        if (known.isEmpty() && component.declaredLicence().isEmpty()) {
            return;
        }
        json.writeStartArray("licenses").writeStartObject();
        if (known.isPresent()) {
            json.write("expression", known.get());
        } else {
            json.writeStartObject("license")
                    .write("name", component.declaredLicence())
                    .writeEnd();
        }
        json.writeEnd().writeEnd();
    }

    private void property(String name, String value) {
        json.writeStartObject().write("name", name).write("value", value).writeEnd();
    }

    private void writeIfKnown(String name, String value) {
        if (!value.isEmpty()) {
            json.write(name, value);
        }
    }
}
