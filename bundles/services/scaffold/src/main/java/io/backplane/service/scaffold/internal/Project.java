package io.backplane.service.scaffold.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A project to be written: the templates, with its names filled in.
 *
 * @param bus what a driver's chip is on, or null for the default
 */
record Project(
        String kind, String name, String group, @Nullable String bus) {
    private static final List<String> BUSES = List.of("i2c", "spi", "serial");
    private static final int MAX_LENGTH = 60;
    private static final Pattern NAME = Pattern.compile("[a-z0-9]+(-[a-z0-9]+)*");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");
    private static final Pattern VERSION = Pattern.compile("-[0-9].*?(?=(-sources|-javadoc)?\\.jar$)");
    /** The runtime may lack {@code javax.lang.model}, which knows these. */
    private static final Pattern IDENTIFIER = Pattern.compile("(?!(abstract|assert|boolean|break|byte|case|catch|char"
            + "|class|const|continue|default|do|double|else|enum|extends|false|final|finally|float|for|goto|if"
            + "|implements|import|instanceof|int|interface|long|native|new|null|package|private|protected|public|return"
            + "|short|static|strictfp|super|switch|synchronized|this|throw|throws|transient|true|try|void|volatile"
            + "|while)$)[a-z][a-z0-9_]*");

    Project {
        if (!kind.equals("driver") && !kind.equals("app")) {
            throw new IllegalArgumentException("Say what to write: 'new driver NAME' or 'new app NAME'.");
        }
        if (bus != null && (!kind.equals("driver") || !BUSES.contains(bus))) {
            throw new IllegalArgumentException("--bus takes i2c, spi or serial, and only for a driver.");
        }
        if (name.length() > MAX_LENGTH || !NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "NAME takes up to " + MAX_LENGTH + " letters, digits and hyphens, such as tmp117 or frost-guard.");
        }
        if (group.length() > MAX_LENGTH
                || group.matches("(java|io\\.backplane)(\\..*)?")
                || !Stream.of(group.split("\\.", -1)).allMatch(IDENTIFIER.asMatchPredicate())) {
            throw new IllegalArgumentException("--group takes a Java package of your own with up to " + MAX_LENGTH
                    + " characters, such as com.example.");
        }
    }

    boolean isDriver() {
        return kind.equals("driver");
    }

    /** Creates the folder, and never writes into one that exists. {@code sdk} holds the jars to build against. */
    void writeTo(Path folder, Path sdk) throws IOException {
        Map<String, byte[]> files = files();
        files.putAll(jars(sdk));
        try {
            Files.createDirectory(folder);
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                Path path = folder.resolve(file.getKey());
                Files.createDirectories(path.getParent());
                Files.write(path, file.getValue());
            }
        } catch (FileAlreadyExistsException e) {
            throw new IOException(folder + " exists already; choose another name, or move it away.", e);
        } catch (AccessDeniedException e) {
            throw new IOException("Cannot write " + folder + ": permission denied.", e);
        }
    }

    private Map<String, byte[]> files() throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>();
        files.put("pom.xml", fill("pom.xml"));
        files.put(".gitignore", fill("gitignore"));
        files.put("README.md", fill("README.md"));
        String templates = isDriver() ? Objects.requireNonNullElse(bus, BUSES.get(0)) : kind;
        files.put("wiring.yaml", fill(templates + "/wiring.yaml"));
        for (String role : isDriver() ? List.of("Driver", "ChipModel", "Test") : List.of("Loop", "Test")) {
            String root = role.equals("Test") ? "src/test/java/" : "src/main/java/";
            files.put(
                    root + javaPackage().replace('.', '/') + "/" + type() + role + ".java",
                    fill(templates + "/" + role + ".java.txt"));
        }
        return files;
    }

    /** The copies have no version in their names, so that newer ones can be put in their place. */
    private static Map<String, byte[]> jars(Path sdk) throws IOException {
        if (!Files.isDirectory(sdk)) {
            throw new IOException("This installation lacks " + sdk + ", which a project builds against.");
        }
        Map<String, byte[]> jars = new LinkedHashMap<>();
        try (DirectoryStream<Path> shipped = Files.newDirectoryStream(sdk, "*.jar")) {
            for (Path jar : shipped) {
                String name = VERSION.matcher(jar.getFileName().toString()).replaceFirst("");
                jars.put("lib/" + name, Files.readAllBytes(jar));
            }
        }
        return jars;
    }

    private byte[] fill(String template) throws IOException {
        Map<String, String> words =
                Map.of("kind", kind, "name", name, "group", group, "package", javaPackage(), "Type", type());
        return PLACEHOLDER
                .matcher(new String(template(template), UTF_8))
                .replaceAll(match -> Objects.requireNonNull(words.get(match.group(1))))
                .getBytes(UTF_8);
    }

    /** Returns the name in a form that Java accepts: 74hc595 and switch are good names in a wiring. */
    private String javaName() {
        return IDENTIFIER.matcher(name.replace('-', '_')).matches() ? name : "my-" + name;
    }

    private String javaPackage() {
        return group + "." + javaName().replace('-', '_');
    }

    private String type() {
        return Stream.of(javaName().split("-", -1))
                .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
                .collect(Collectors.joining());
    }

    private static byte[] template(String name) throws IOException {
        try (InputStream in = Project.class.getResourceAsStream("/templates/" + name)) {
            return Objects.requireNonNull(in, name).readAllBytes();
        }
    }
}
