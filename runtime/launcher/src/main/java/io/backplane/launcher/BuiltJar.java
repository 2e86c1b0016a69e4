package io.backplane.launcher;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Optional;

/** A jar as it was at one look. Two looks are equal if nothing has written to it between them. */
record BuiltJar(Path file, long size, FileTime modified) {
    /** Looks at a jar, or at the newest in a project's {@code target}. A build may remove either at any moment. */
    static Optional<BuiltJar> at(Path watched) {
        try {
            return Files.isDirectory(watched) ? newestIn(watched.resolve("target")) : Optional.of(of(watched));
        } catch (IOException | DirectoryIteratorException notBuilt) {
            return Optional.empty();
        }
    }

    private static Optional<BuiltJar> newestIn(Path folder) throws IOException {
        Optional<BuiltJar> newest = Optional.empty();
        try (DirectoryStream<Path> jars = Files.newDirectoryStream(folder, "*.jar")) {
            for (Path file : jars) {
                BuiltJar jar = of(file);
                if (!file.getFileName().toString().matches("original-.*|.*-(sources|javadoc|tests)\\.jar")
                        && (newest.isEmpty() || jar.modified.compareTo(newest.get().modified) > 0)) {
                    newest = Optional.of(jar);
                }
            }
        }
        return newest;
    }

    private static BuiltJar of(Path file) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        return new BuiltJar(file, attributes.size(), attributes.lastModifiedTime());
    }
}
