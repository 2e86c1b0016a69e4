package io.backplane.core.internal.wiring;

import io.backplane.core.internal.wiring.YamlNode.Field;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A device or an application as it is written.
 *
 * @param name its name in lower case
 * @param fields its keys in lower case with hyphens
 * @param fromProfile whether only the board profile mentions it
 */
public record WiringEntry(String name, String written, Place place, Map<String, Field> fields, boolean fromProfile) {
    /** Lays this over an entry of the same name. A blank key removes one; another driver starts afresh. */
    WiringEntry over(WiringEntry base) {
        if (fields.containsKey("driver") && !type("driver").equals(base.type("driver"))) {
            return this;
        }
        Map<String, Field> merged = new LinkedHashMap<>(base.fields);
        for (Map.Entry<String, Field> field : fields.entrySet()) {
            if (merged.put(field.getKey(), field.getValue()) != null
                    && field.getValue().value() instanceof YamlNode.Blank) {
                merged.remove(field.getKey());
            }
        }
        return new WiringEntry(name, written, place, merged, fromProfile);
    }

    /** Returns where a key is written, or else where the entry starts. */
    public Place placeOf(String key) {
        Field field = fields.get(key);
        return field == null ? place : field.place();
    }

    /** Returns where a row of a table is written, or else where its key is. */
    public Place placeOf(String key, String row) {
        Field table = fields.get(key);
        Field field = table != null && table.value() instanceof YamlNode.Mapping rows
                ? rows.fields().get(row)
                : null;
        return field == null ? placeOf(key) : field.place();
    }

    /** Returns the driver or application that a key names, in the form in which those are offered, or else nothing. */
    public String type(String key) {
        Field field = fields.get(key);
        return field != null && field.value() instanceof YamlNode.Scalar name
                ? Spelling.fold(name.text()).replace('_', '-')
                : "";
    }
}
