package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SpecVersion;
import io.backplane.itests.support.Result;
import jakarta.json.JsonObject;
import java.util.List;
import java.util.stream.Stream;

/** A CycloneDX document, or a component in one. */
record Sbom(JsonObject json) {
    private static final String SCHEMAS = "http://cyclonedx.org/schema/";
    private static final JsonSchema SCHEMA = JsonSchemaFactory.getInstance(
                    SpecVersion.VersionFlag.V7,
                    factory -> factory.schemaMappers(mappers -> mappers.mapPrefix(SCHEMAS, "classpath:")))
            .getSchema(SchemaLocation.of(SCHEMAS + "bom-1.6.schema.json"));

    /** Reads a document, which must be valid by CycloneDX's own schema. */
    static Sbom valid(String text) {
        assertThat(SCHEMA.validate(text, InputFormat.JSON)).isEmpty();
        return new Sbom(Result.parse(text).asJsonObject());
    }

    List<Sbom> components() {
        return json.containsKey("components")
                ? json.getJsonArray("components").getValuesAs(JsonObject.class).stream()
                        .map(Sbom::new)
                        .toList()
                : List.of();
    }

    /** Returns the components at every depth. */
    Stream<Sbom> all() {
        return components().stream().flatMap(one -> Stream.concat(Stream.of(one), one.all()));
    }

    Sbom component(String name) {
        List<Sbom> named = components().stream()
                .filter(one -> one.text("name").equals(name))
                .toList();
        assertThat(named).as(name).hasSize(1);
        return named.get(0);
    }

    String text(String member) {
        return json.getString(member, "");
    }

    String sha256() {
        return json.getJsonArray("hashes").getJsonObject(0).getString("content");
    }
}
