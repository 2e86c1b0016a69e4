package io.backplane.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** The log on flash: two files of bounded size. Nothing is created before there is something to write. */
final class LogFiles {
    static final int MAX_BYTES = 256 * 1024;

    private final Path folder;
    private final Path current;
    private final Path older;

    LogFiles(Path home) {
        folder = home.resolve("logs");
        current = folder.resolve("backplane.log");
        older = folder.resolve("backplane.log.1");
    }

    void append(String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        if (Files.notExists(current)) {
            // Not createDirectories: a home folder that was removed stays removed.
            if (Files.notExists(folder)) {
                Files.createDirectory(folder);
            }
        } else if (Files.size(current) + bytes.length > MAX_BYTES) {
            Files.move(current, older, StandardCopyOption.REPLACE_EXISTING);
        }
        Files.write(current, bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** Returns the entries, oldest first. A power cut may have left any bytes at the end of a file. */
    List<Entry> read() throws IOException {
        List<Entry> entries = new ArrayList<>();
        for (Path file : List.of(older, current)) {
            if (!Files.notExists(file)) {
                for (String text : new String(Files.readAllBytes(file), UTF_8).split("\n(?! )|\0+", -1)) {
                    Entry.parse(entries.size() + 1L, text).ifPresent(entries::add);
                }
            }
        }
        return entries;
    }
}
