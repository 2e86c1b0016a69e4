package io.backplane.service.mqtt.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/** Writes that have reached the disk when they return. */
final class Durable {
    private Durable() {}

    /** Replaces a file, so that a power cut leaves either the old content or the new. */
    static void replace(Path file, String text) throws IOException {
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        Files.createDirectories(folder(file));
        Files.writeString(draft, text);
        sync(draft);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        sync(folder(file));
    }

    /** Adds to a file, which is created if need be. */
    static void append(Path file, byte[] bytes) throws IOException {
        boolean fresh = !Files.exists(file);
        Files.createDirectories(folder(file));
        Files.write(file, bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        sync(file);
        if (fresh) {
            sync(folder(file));
        }
    }

    private static Path folder(Path file) {
        return Objects.requireNonNull(file.toAbsolutePath().getParent());
    }

    private static void sync(Path path) throws IOException {
        try (FileChannel channel = FileChannel.open(path)) {
            channel.force(true);
        }
    }
}
