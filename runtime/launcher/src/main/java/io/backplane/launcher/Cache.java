package io.backplane.launcher;

import io.backplane.store.Causes;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * A framework's working files. Bundles run from where they are stored, so these are few, and no start ever trusts those
 * of an earlier one.
 */
record Cache(Path folder) implements AutoCloseable {
    private static final long ROOM = 4L << 20;

    /** Makes an empty cache in the home folder, whose lock is held. If that is full, the unit must still start. */
    static Cache in(Home home, String name, Consumer<String> report) throws IOException {
        Cache cache = new Cache(home.folder().resolve("cache").resolve(name));
        if (Files.exists(cache.folder, LinkOption.NOFOLLOW_LINKS)) {
            report.accept("The framework cache is left from an unclean stop, or damaged; rebuilding it");
            cache.close();
        }
        try {
            if (home.folder().toFile().getUsableSpace() < ROOM) {
                throw new IOException("the disk is full");
            }
            if (!Files.isDirectory(cache.folder.resolveSibling(""))) {
                Files.deleteIfExists(cache.folder.resolveSibling(""));
            }
            Files.createDirectories(cache.folder.resolveSibling(""));
            Files.createDirectory(cache.folder);
            return cache;
        } catch (IOException e) {
            report.accept("The framework cache does not fit the home folder (" + Causes.of(e) + "); using /tmp");
            return temporary(home);
        }
    }

    /** Makes a cache of this process's own. */
    static Cache temporary(Home home) throws IOException {
        try {
            return new Cache(Files.createTempDirectory("backplane-"));
        } catch (IOException readOnly) {
            return new Cache(Files.createTempDirectory(home.folder(), "cache-"));
        }
    }

    /**
     * Points a file at the null device. Felix truncates and rewrites its next bundle id at every install, which makes
     * ext4 wait for the disk each time, and only a later start would read it.
     */
    void discardWrites(String file) {
        try {
            Files.createDirectories(folder.resolve(file).resolveSibling(""));
            Files.createSymbolicLink(folder.resolve(file), Path.of("/dev/null"));
        } catch (IOException noLinks) {
            // The start is only slower.
        }
    }

    @Override
    public void close() {
        delete(folder.toFile());
    }

    private static void delete(File file) {
        File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        for (File child : children == null ? new File[0] : children) {
            delete(child);
        }
        // What cannot be deleted is reported by the next start.
        file.delete();
    }
}
