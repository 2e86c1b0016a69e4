package io.backplane.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** How much more memory this process and its children may take: the machine's, and that of each control group above it. */
record FreeMemory(Path root) {
    /** Returns whether so many more processes of this one's size would fit. If Linux does not say, they would not. */
    boolean holdsThisProcess(int copies) {
        try {
            return bytes() >= copies * field("proc/self/status", "VmRSS:");
        } catch (IOException | NumberFormatException unknown) {
            return false;
        }
    }

    private long bytes() throws IOException {
        long free = field("proc/meminfo", "MemAvailable:");
        Path groups = root.resolve("sys/fs/cgroup");
        Path membership = root.resolve("proc/self/cgroup");
        for (String line : Files.exists(membership) ? Files.readAllLines(membership) : List.<String>of()) {
            Path group =
                    line.startsWith("0::/") ? groups.resolve(line.substring(4)).normalize() : null;
            for (; group != null && group.startsWith(groups); group = group.getParent()) {
                Path limit = group.resolve("memory.max");
                if (Files.exists(limit) && !text(limit).equals("max")) {
                    long used = Long.parseLong(text(group.resolve("memory.current")));
                    free = Math.min(free, Long.parseLong(text(limit)) - used);
                }
            }
        }
        return free;
    }

    private static String text(Path file) throws IOException {
        return Files.readString(file).strip();
    }

    private long field(String file, String name) throws IOException {
        for (String line : Files.readAllLines(root.resolve(file))) {
            if (line.startsWith(name)) {
                return Long.parseLong(line.replaceAll("[^0-9]", "")) << 10;
            }
        }
        throw new IOException(file + " has no " + name);
    }
}
