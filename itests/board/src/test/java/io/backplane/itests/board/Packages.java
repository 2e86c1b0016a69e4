package io.backplane.itests.board;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Debian's packages for other architectures. They come from the host's own apt sources, through a private apt state. */
final class Packages {
    private final Path work;
    private final List<String> options = new ArrayList<>();

    /** Fetches the lists of packages. A name without an architecture means the first of these. */
    Packages(Path work, String... architectures) throws IOException {
        this.work = work;
        options.add("-oAPT::Architecture=" + architectures[0]);
        Stream.of(architectures).forEach(name -> options.add("-oAPT::Architectures::=" + name));
        options.addAll(List.of(
                "-oDebug::NoLocking=1",
                "-oAPT::Sandbox::User=root",
                "-oAcquire::Retries=3",
                "-oDir::State::Lists=" + work.resolve("lists"),
                "-oDir::State::status=" + work.resolve("status"),
                "-oDir::Cache=" + work.resolve("cache")));
        HostTools.run(work, "mkdir", "-p", "lists/partial", "cache/archives/partial");
        Files.createFile(work.resolve("status"));
        apt(work, "apt-get -qq update", List.of());
    }

    /** Returns the package that a package such as {@code linux-image-armmp} stands for. */
    String behind(String name) throws IOException {
        return first("Depends: (\\S+)", apt(work, "apt-cache depends", List.of(name)));
    }

    /** Unpacks just these packages into a folder. */
    void unpack(List<String> names, Path root) throws IOException {
        Path folder = Files.createTempDirectory(work, "debs");
        apt(folder, "apt-get -qq download", names);
        for (Path deb : debs(folder)) {
            extract(deb, root);
        }
    }

    /** Returns the files of these packages, and of all that they depend on. */
    List<Path> withDependencies(List<String> names) throws IOException {
        apt(work, "apt-get -qq install --download-only --no-install-recommends", names);
        return debs(work.resolve("cache/archives"));
    }

    /** Unpacks a package's files, and returns their names as tar prints them. */
    static String extract(Path deb, Path root) throws IOException {
        return HostTools.run(
                Files.createDirectories(root),
                "bash",
                "-c",
                "set -o pipefail; dpkg-deb --fsys-tarfile \"$0\" | tar -xpv --keep-directory-symlink --quoting-style=literal",
                deb);
    }

    /** Copies modules, and those that they need, from an unpacked kernel to a guest's tree. */
    static void copyModules(List<String> modules, Path kernel, Path root) throws IOException {
        Path installed = find(kernel, "modules.builtin"::equals).getParent();
        Path target = Files.createDirectories(root.resolve("lib/modules").resolve(installed.getFileName()));
        Deque<String> wanted = new ArrayDeque<>(modules);
        while (!wanted.isEmpty()) {
            String file = wanted.pop().replace('-', '_') + ".ko";
            Path module = find(installed, name -> name.replace('-', '_').equals(file));
            Files.copy(module, target.resolve(module.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            String depends = first("\0depends=([^\0]*)", Files.readString(module, StandardCharsets.ISO_8859_1));
            Stream.of(depends.split(",", -1)).filter(name -> !name.isEmpty()).forEach(wanted::add);
        }
    }

    static Path find(Path folder, Predicate<String> name) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> name.test(file.getFileName().toString()))
                    .findFirst()
                    .orElseThrow(
                            () -> new IOException("Debian's packages lack a file that the board needs, in " + folder));
        }
    }

    static String first(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static List<Path> debs(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".deb"))
                    .sorted()
                    .toList();
        }
    }

    private String apt(Path folder, String command, List<String> names) throws IOException {
        return HostTools.run(
                folder,
                Stream.of(List.of(command.split(" ", -1)), options, names)
                        .flatMap(List::stream)
                        .toArray());
    }
}
