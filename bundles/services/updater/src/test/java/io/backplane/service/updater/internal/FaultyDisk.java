package io.backplane.service.updater.internal;

import io.backplane.store.Disk;
import io.backplane.store.RealDisk;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A disk that can fail at any step, and that knows at each what a power cut would leave: content counts once its file
 * was synced, and a name once its folder was.
 */
final class FaultyDisk implements Disk {
    /** What a cut does to the changes that were not synced. */
    enum Cut {
        LOSES_ALL,
        KEEPS_ALL,
        /** Renames reach the medium before the data does. */
        KEEPS_NAMES,
        /** One folder's names reach it before another's. */
        KEEPS_TOP_NAMES
    }

    private static final class Node {
        final ByteArrayOutputStream written = new ByteArrayOutputStream();
        byte[] synced = new byte[0];
    }

    /** Sees each step before it is taken, and may fail it. */
    interface Hook {
        void before(String step) throws IOException;
    }

    Hook hook = step -> {};
    long free = Long.MAX_VALUE / 2;

    private final Path home;
    private final Disk real = new RealDisk();
    private final Map<Path, Node> names = new HashMap<>();
    private final Map<Path, Node> syncedNames = new HashMap<>();
    private final Set<Path> syncedFolders = new HashSet<>();

    FaultyDisk(Path home) {
        this.home = home;
        syncedFolders.add(home);
    }

    @Override
    public OutputStream create(Path file) throws IOException {
        hook.before("create " + file);
        Node node = names.computeIfAbsent(file, name -> new Node());
        node.written.reset();
        node.synced = new byte[0];
        return new FilterOutputStream(real.create(file)) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                // In two halves, so that a write can be torn.
                for (int[] half : new int[][] {{0, length / 2}, {length / 2, length}}) {
                    hook.before("write " + file);
                    out.write(bytes, offset + half[0], half[1] - half[0]);
                    node.written.write(bytes, offset + half[0], half[1] - half[0]);
                }
            }
        };
    }

    @Override
    public void createFolder(Path folder) throws IOException {
        hook.before("create " + folder);
        real.createFolder(folder);
    }

    @Override
    public void sync(Path path) throws IOException {
        hook.before("sync " + path);
        if (Files.isDirectory(path)) {
            syncedNames.keySet().removeIf(name -> name.getParent().equals(path));
            names.forEach((name, node) -> {
                if (name.getParent().equals(path)) {
                    syncedNames.put(name, node);
                }
            });
            try (Stream<Path> children = Files.list(path)) {
                children.filter(Files::isDirectory).forEach(syncedFolders::add);
            }
        } else {
            names.get(path).synced = names.get(path).written.toByteArray();
        }
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        hook.before("rename " + to);
        real.rename(from, to);
        names.put(to, names.remove(from));
    }

    @Override
    public void delete(Path file) throws IOException {
        hook.before("delete " + file);
        real.delete(file);
        names.remove(file);
    }

    @Override
    public long free(Path folder) {
        return free;
    }

    /** Returns the files that a cut would leave now, by their path in the home folder. */
    Map<Path, ByteBuffer> after(Cut cut) {
        Map<Path, ByteBuffer> files = new HashMap<>();
        for (Path name : Stream.concat(names.keySet().stream(), syncedNames.keySet().stream())
                .toList()) {
            boolean kept = cut != Cut.LOSES_ALL
                    && (cut != Cut.KEEPS_TOP_NAMES || name.getParent().equals(home));
            Node node = (kept ? names : syncedNames).get(name);
            if (node != null && (kept || syncedFolders.contains(name.getParent()))) {
                files.put(
                        home.relativize(name),
                        ByteBuffer.wrap(cut == Cut.KEEPS_ALL ? node.written.toByteArray() : node.synced));
            }
        }
        return files;
    }
}
