package io.backplane.launcher.sbom;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A jar, or a library inside one. What is not known is empty.
 *
 * @param sha256 empty for a library whose classes lie among those of another
 * @param bundle its symbolic name
 * @param declaredLicence its Bundle-License header
 * @param texts its licences and notices, by file name
 */
record Component(
        Coordinates id,
        String sha256,
        String bundle,
        String declaredLicence,
        Map<String, String> texts,
        List<Component> embedded) {

    /** Maven's coordinates or, with an empty group, just a name. */
    record Coordinates(String group, String name, String version) {
        boolean isSameLibrary(Coordinates other) {
            return group.equals(other.group) && name.equals(other.name);
        }

        Optional<String> packageUrl() {
            return group.isEmpty()
                    ? Optional.empty()
                    : Optional.of("pkg:maven/" + encoded(group) + "/" + encoded(name)
                            + (version.isEmpty() ? "" : "@" + encoded(version)));
        }

        private static String encoded(String text) {
            return URLEncoder.encode(text, UTF_8).replace("+", "%20");
        }

        @Override
        public String toString() {
            return ((group.isEmpty() ? "" : group + ":") + name + " " + version).strip();
        }
    }

    static Component inlined(Coordinates id) {
        return new Component(id, "", "", "", Map.of(), List.of());
    }

    boolean isThirdParty() {
        return !id.group().equals("io.backplane") && !bundle.startsWith("io.backplane.");
    }

    /** Returns this and all that is inside it. */
    Stream<Component> flattened() {
        return Stream.concat(Stream.of(this), embedded.stream().flatMap(Component::flattened));
    }
}
