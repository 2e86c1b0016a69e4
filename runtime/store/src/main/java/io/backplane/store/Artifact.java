package io.backplane.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipException;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/**
 * A jar of a release. In the installation's own release, the digest is empty, and so are the name and version
 * until it is {@linkplain #examined examined}: a start has no need of them.
 *
 * @param id its Maven coordinates, as in a feature document
 * @param feature the feature that lists it, or empty
 * @param name its symbolic name
 */
public record Artifact(String id, String feature, Use use, Path file, String name, String version, String sha256) {
    /** What the launcher does with a jar. */
    public enum Use {
        FRAMEWORK,
        START,
        /** Installs it, and leaves starting it to whoever needs it. */
        INSTALL
    }

    /** Returns the name under which Maven keeps the jar with these coordinates. */
    static String fileName(String id) {
        if (!id.matches("[\\w.-]+(:[\\w.-]+){2,4}")) {
            throw new IllegalArgumentException("'" + id + "' is not of the form group:artifact:version");
        }
        String[] parts = id.split(":", -1);
        return parts[1] + "-" + parts[parts.length - 1] + (parts.length == 5 ? "-" + parts[3] : "") + ".jar";
    }

    /** Describes a jar that no feature lists. */
    public static Artifact of(Path file, String sha256) throws IOException {
        Artifact read = new Artifact("", "", Use.START, file, "", "", sha256).examined();
        return read.listedAs("bundle:" + read.name + ":" + read.version, "", Use.START);
    }

    /** Returns this with the name and version from the jar's manifest. Loads no code. */
    public Artifact examined() throws IOException {
        if (!name.isEmpty()) {
            return this;
        }
        Manifest manifest;
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            manifest = jar.getManifest();
        } catch (ZipException e) {
            throw new IOException("it is not a whole jar (" + e.getMessage() + "); was it half copied?", e);
        }
        Attributes headers = manifest == null ? new Attributes() : manifest.getMainAttributes();
        String symbolic = Objects.toString(headers.getValue(Constants.BUNDLE_SYMBOLICNAME), "")
                .split(";", 2)[0]
                .strip();
        if (!symbolic.matches("[\\w.-]{1,200}")) {
            throw new IOException("it is not an OSGi bundle: its manifest has no valid Bundle-SymbolicName");
        }
        try {
            Version parsed = Version.parseVersion(headers.getValue(Constants.BUNDLE_VERSION));
            return new Artifact(id, feature, use, file, symbolic, parsed.toString(), sha256);
        } catch (IllegalArgumentException e) {
            throw new IOException("its Bundle-Version is wrong: " + e.getMessage(), e);
        }
    }

    /** Returns whether another jar has the same bytes. */
    public boolean hasContentOf(Artifact other) throws IOException {
        boolean stored = !sha256.isEmpty() && !other.sha256.isEmpty();
        return stored ? sha256.equals(other.sha256) : Files.mismatch(file, other.file) < 0;
    }

    /** Returns the same jar in another place of a release. */
    public Artifact listedAs(String id, String feature, Use use) {
        return new Artifact(id, feature, use, file, name, version, sha256);
    }

    @Override
    public String toString() {
        return name.isEmpty() ? id : name + " " + version;
    }
}
