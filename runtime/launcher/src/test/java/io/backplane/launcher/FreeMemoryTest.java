package io.backplane.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FreeMemoryTest {
    @TempDir
    Path root;

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text + "\n");
    }

    @Test
    void takesTheLeastOfTheMachineAndEachGroupAbove() throws IOException {
        FreeMemory memory = new FreeMemory(root);
        assertThat(memory.holdsThisProcess(1)).isFalse();

        write("proc/self/status", "VmHWM:\t  90000 kB\nVmRSS:\t  60000 kB");
        write("proc/meminfo", "MemFree:   1000 kB\nMemAvailable:  200000 kB");
        assertThat(memory.holdsThisProcess(3)).isTrue();
        assertThat(memory.holdsThisProcess(4)).isFalse();

        write("proc/self/cgroup", "0::/system.slice/backplane.service");
        write("sys/fs/cgroup/system.slice/backplane.service/memory.max", "max");
        write("sys/fs/cgroup/system.slice/memory.max", Long.toString(200_000L << 10));
        write("sys/fs/cgroup/system.slice/memory.current", Long.toString(70_000L << 10));
        assertThat(memory.holdsThisProcess(2)).isTrue();
        assertThat(memory.holdsThisProcess(3)).isFalse();
    }
}
