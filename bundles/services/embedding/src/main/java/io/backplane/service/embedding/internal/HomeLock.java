package io.backplane.service.embedding.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** The lock that the launcher takes too, so that one home folder never has two platforms. */
final class HomeLock {
    private HomeLock() {}

    static Closeable take(Path home) throws IOException {
        Path file = home.resolve("lock");
        if (isOpenHere(file)) {
            throw taken(home);
        }
        FileChannel channel;
        try {
            if (!Files.isDirectory(home)) {
                Files.createDirectories(home);
                Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxr-x---"));
            }
            channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (IOException e) {
            if (!Files.isDirectory(home) || e instanceof AccessDeniedException) {
                throw new IOException("cannot use the home folder " + home + " (" + e + ")", e);
            }
            // A disk that is full or read-only must not cost the control loop.
            LoggerFactory.getLogger(HomeLock.class).warn("Going on without a lock on {}: {}", home, e.getMessage());
            return () -> {};
        }
        if (!lock(channel)) {
            channel.close();
            throw taken(home);
        }
        try {
            channel.truncate(channel.write(UTF_8.encode(ProcessHandle.current().pid() + "\n")));
        } catch (IOException diskFull) {
            // The number only serves messages.
        }
        return channel;
    }

    private static boolean lock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    /** Closing any descriptor of a file drops this process's lock on it, so a second platform must not even open it. */
    private static boolean isOpenHere(Path file) {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            return descriptors.anyMatch(descriptor -> leadsTo(descriptor, file));
        } catch (IOException noProc) {
            return false;
        }
    }

    private static boolean leadsTo(Path descriptor, Path file) {
        try {
            return Files.isSameFile(descriptor, file);
        } catch (IOException gone) {
            return false;
        }
    }

    private static IOException taken(Path home) {
        return new IOException("a platform is already running in " + home + "; stop it, or name another home folder");
    }
}
