package io.backplane.itests.board;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the tools with which the host builds and boots the board. */
final class HostTools {
    private HostTools() {}

    /** Runs a command to its end and returns what it printed. */
    static String run(Path folder, Object... command) throws IOException {
        Process process = start(folder, List.of(command));
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(List.of(command) + " failed:\n" + output);
        }
        return output;
    }

    static Process start(Path folder, List<?> command) throws IOException {
        // Debian keeps mke2fs off the path of ordinary users.
        Path system = Path.of("/usr/sbin").resolve(command.get(0).toString());
        List<String> words =
                new ArrayList<>(command.stream().map(String::valueOf).toList());
        if (Files.isExecutable(system)) {
            words.set(0, system.toString());
        }
        try {
            return new ProcessBuilder(words)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            throw new IOException(
                    "cannot run " + command.get(0) + "; the emulated board needs Debian 12 with the packages"
                            + " that .ci/run installs",
                    e);
        }
    }

    /** Appends a folder to an initial RAM disk, which may consist of several archives. */
    static void archive(Path folder, Path ramDisk) throws IOException {
        run(folder, "sh", "-c", "find . | cpio -o -H newc -R 0:0 --quiet >>\"$0\"", ramDisk);
    }

    static void delete(Path tree) throws IOException {
        run(tree.getParent(), "rm", "-rf", tree);
    }
}
