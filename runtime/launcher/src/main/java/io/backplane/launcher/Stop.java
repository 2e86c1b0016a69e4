package io.backplane.launcher;

import io.backplane.client.Scratch;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code stop} command. It sends the signal that Ctrl-C stands for, so it works whatever the bundles do. */
final class Stop {
    private static final String HELP = """
            Usage: backplane stop
            Sets the outputs to their safe values and ends the running platform.
            It returns once the process has gone. If the home folder has no platform, it exits with 0 too.
              -h, --help   Shows this help.
            """;

    private static final Duration PATIENCE = Container.STOP_LIMIT.plusSeconds(10);
    private static final long POLL_MILLIS = 20;

    private Stop() {}

    static int run(Home home, List<String> args) throws IOException, InterruptedException {
        if (args.contains("--help") || args.contains("-h")) {
            System.out.print(HELP);
            return 0;
        } else if (!args.isEmpty()) {
            throw new UsageException("'stop' ends the whole platform, and takes no '" + args.get(0)
                    + "'.\nTo stop one device or application, take it out of the wiring and reload.");
        }
        if (Files.notExists(home.folder())) {
            throw new IOException("there is no home folder " + home.folder() + "; name the platform's with --home");
        }
        // A home folder that cannot be written has its lock in scratch.
        for (Path folder : Stream.concat(Stream.of(home.folder()), Scratch.find(home.folder()).stream())
                .toList()) {
            Path lock = folder.resolve("lock");
            try {
                Optional<ProcessHandle> owner = Files.size(lock) == 0 ? Optional.empty() : new Home(folder).owner();
                if (owner.isPresent() && isLauncher(owner.get()) && holds(owner.get(), lock)) {
                    return end(owner.get(), lock);
                } else if (owner.isPresent() && !hasLetGo(owner.get(), lock)) {
                    throw new IOException("the platform in " + home.folder() + " is embedded in process "
                            + owner.get().pid() + "; stop that program");
                }
            } catch (NoSuchFileException neverRun) {
                // The next folder may have it.
            } catch (AccessDeniedException e) {
                throw new IOException("only its own user or root can stop the platform in " + home.folder());
            }
        }
        System.out.println("Backplane is not running in " + home.folder() + ".");
        return 0;
    }

    private static int end(ProcessHandle platform, Path lock) throws IOException, InterruptedException {
        platform.destroy();
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (System.nanoTime() - end < 0) {
            if (hasLetGo(platform, lock)) {
                System.out.println("Stopped.");
                return 0;
            }
            Thread.sleep(POLL_MILLIS);
        }
        System.err.println("Process " + platform.pid() + " has not ended in " + PATIENCE.toSeconds()
                + " s. Kill it, and then run 'backplane safe'.");
        return 1;
    }

    /** Anyone may read this, so a stale number that is now another user's is not taken for a platform of theirs. */
    private static boolean isLauncher(ProcessHandle process) throws IOException {
        byte[] line = Files.readAllBytes(Path.of("/proc", Long.toString(process.pid()), "cmdline"));
        return new String(line, StandardCharsets.UTF_8).contains(Main.class.getName());
    }

    private static boolean hasLetGo(ProcessHandle platform, Path lock) throws IOException {
        try {
            return !holds(platform, lock);
        } catch (AccessDeniedException ending) {
            // The kernel gives the files of a process to root once its memory has gone.
            return true;
        }
    }

    /** The number in a lock outlasts its process, and may be another's by now. */
    private static boolean holds(ProcessHandle process, Path lock) throws IOException {
        Path real = lock.toRealPath();
        try (DirectoryStream<Path> open =
                Files.newDirectoryStream(Path.of("/proc", Long.toString(process.pid()), "fd"))) {
            for (Path descriptor : open) {
                try {
                    if (Files.readSymbolicLink(descriptor).equals(real)) {
                        return true;
                    }
                } catch (NoSuchFileException closedMeanwhile) {
                    // It was another file's.
                }
            }
        } catch (NoSuchFileException | DirectoryIteratorException ended) {
            // A process that has gone holds nothing.
        }
        return false;
    }
}
