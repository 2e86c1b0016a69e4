package io.backplane.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A name for a socket file that fits the kernel's 108 bytes, however long its folder's path is. */
final class SocketName implements Closeable {
    private static final int MAX_BYTES = 100;

    private final Path path;
    private final @Nullable FileChannel folder;

    private SocketName(Path path, @Nullable FileChannel folder) {
        this.path = path;
        this.folder = folder;
    }

    /** A long path is reached through a descriptor of its folder, which needs nothing to be writable. */
    static SocketName of(Path folder, String name) throws IOException {
        Path direct = folder.resolve(name);
        if (direct.toString().getBytes(UTF_8).length <= MAX_BYTES) {
            return new SocketName(direct, null);
        }
        Path real = folder.toRealPath();
        FileChannel held = FileChannel.open(real);
        try (DirectoryStream<Path> descriptors = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
            for (Path descriptor : descriptors) {
                if (leadsTo(descriptor, real)) {
                    return new SocketName(descriptor.resolve(name), held);
                }
            }
            throw new IOException("no descriptor leads to it");
        } catch (IOException e) {
            held.close();
            throw new IOException("the path is too long for a socket on this system; use a shorter home folder", e);
        }
    }

    private static boolean leadsTo(Path descriptor, Path folder) {
        try {
            return Files.readSymbolicLink(descriptor).equals(folder);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }

    UnixDomainSocketAddress address() {
        return UnixDomainSocketAddress.of(path);
    }

    @Override
    public void close() throws IOException {
        if (folder != null) {
            folder.close();
        }
    }
}
