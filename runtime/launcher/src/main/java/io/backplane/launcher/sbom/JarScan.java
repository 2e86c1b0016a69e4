package io.backplane.launcher.sbom;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.launcher.sbom.Component.Coordinates;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** One pass through a jar, and the jars inside it, which loads none of their code. */
final class JarScan {
    private static final int MAX_TEXT = 256 << 10;
    private static final int MAX_DEPTH = 3;
    private static final Pattern DESCRIPTOR = Pattern.compile("META-INF/maven/[^/]+/[^/]+/pom\\.properties");
    private static final Pattern LEGAL = Pattern.compile(
            "(?i)(META-INF/(.*/)?)?((LICEN[CS]E|NOTICE|COPYING)[\\w-]*(\\.txt|\\.md)?|AL2\\.0|LGPL2\\.1|about\\.html)");

    private final List<Coordinates> described = new ArrayList<>();
    private final List<Component> nested = new ArrayList<>();
    private final Set<String> folders = new HashSet<>();
    private final Map<String, String> texts = new TreeMap<>();
    private Attributes headers = new Attributes();
    private String dependencies = "";

    private JarScan() {}

    /**
     * Describes a jar, and leaves its stream open.
     *
     * @param listed what a feature or its file's name says that it is
     */
    static Component read(InputStream jar, Coordinates listed) throws IOException {
        return read(jar, listed, 1);
    }

    private static Component read(InputStream jar, Coordinates listed, int depth) throws IOException {
        JarScan scan = new JarScan();
        DigestInputStream digested = new DigestInputStream(jar, sha256()) {
            @Override
            public void close() {}
        };
        try (ZipInputStream zip = new ZipInputStream(digested)) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.isDirectory()) {
                    scan.take(entry.getName(), zip, depth);
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new IOException(listed + " cannot be read: " + e.getMessage(), e);
        }
        digested.transferTo(OutputStream.nullOutputStream());
        return scan.component(
                listed, HexFormat.of().formatHex(digested.getMessageDigest().digest()));
    }

    /** Returns what a name such as {@code commons-io-2.22.0.jar} says. */
    static Coordinates named(String file) {
        String[] parts = file.replaceFirst("\\.jar$", "").split("-(?=[0-9])", 2);
        return new Coordinates("", parts[0], parts.length == 2 ? parts[1] : "");
    }

    private void take(String name, InputStream content, int depth) throws IOException {
        int slash = name.lastIndexOf('/');
        folders.add(name.substring(0, Math.max(0, slash)));
        if (name.equals(JarFile.MANIFEST_NAME)) {
            headers = new Manifest(content).getMainAttributes();
        } else if (name.equals("META-INF/DEPENDENCIES")) {
            dependencies = text(content);
        } else if (DESCRIPTOR.matcher(name).matches()) {
            Properties maven = new Properties();
            maven.load(new StringReader(text(content)));
            String[] path = name.split("/", -1);
            described.add(new Coordinates(path[2], path[3], maven.getProperty("version", "")));
        } else if (LEGAL.matcher(name).matches()) {
            texts.put(name, text(content));
        } else if (name.endsWith(".jar") && depth < MAX_DEPTH) {
            nested.add(read(content, named(name.substring(slash + 1)), depth + 1));
        }
    }

    private Component component(Coordinates listed, String sha256) {
        String bundle = header("Bundle-SymbolicName").split(";", 2)[0].strip();
        Coordinates id = own(listed, bundle)
                .orElse(
                        listed.version().isEmpty()
                                ? new Coordinates(listed.group(), listed.name(), header("Bundle-Version"))
                                : listed);
        List<Coordinates> inside = new ArrayList<>(described);
        for (Coordinates known : KnownLibraries.inlined(folders, dependencies)) {
            if (inside.stream().noneMatch(known::isSameLibrary)) {
                inside.add(known);
            }
        }
        List<Component> embedded = new ArrayList<>(nested);
        inside.stream()
                .filter(library -> !library.isSameLibrary(id))
                .forEach(library -> embedded.add(Component.inlined(library)));
        return new Component(id, sha256, bundle, header("Bundle-License"), texts, embedded);
    }

    /** Picks the jar's own descriptor. Even a single one may be that of a library which the jar carries. */
    private Optional<Coordinates> own(Coordinates listed, String bundle) {
        if (!listed.group().isEmpty()) {
            return described.stream().filter(listed::isSameLibrary).findFirst();
        }
        return described.stream()
                .filter(one -> one.name().equals(listed.name())
                        || ("." + bundle.replace('-', '.'))
                                .endsWith("." + one.name().replace('-', '.'))
                        || one.name().equals(header("Bundle-Name")))
                .findFirst();
    }

    private String header(String name) {
        return Objects.toString(headers.getValue(name), "");
    }

    private static String text(InputStream content) throws IOException {
        String text = new String(content.readNBytes(MAX_TEXT), UTF_8);
        return content.read() < 0 ? text : text + "\n[The rest is in the jar.]";
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }
}
