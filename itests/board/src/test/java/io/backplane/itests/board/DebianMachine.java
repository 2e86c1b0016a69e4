package io.backplane.itests.board;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * QEMU's 64-bit ARM {@code virt} machine running Debian, with systemd, udev and apt. It starts from the same disk each
 * time, and survives a reset. Commands run in bash. The guest has a JRE, i2c-tools, libgpiod's tools, can-utils,
 * lm-sensors, strace and an account {@code user}; the script {@code debian/devices} says what is attached.
 */
final class DebianMachine extends Machine {
    private DebianMachine() throws IOException {
        super(work -> {
            List<Object> line = DebianImage.get().commandLine(work, "/sbin/init");
            line.add("-snapshot");
            return line;
        });
    }

    /** Boots with a copy of a folder at {@code /payload}. */
    static DebianMachine boot(Path payload) throws IOException {
        DebianMachine machine = new DebianMachine();
        try {
            Path archive = machine.work.resolve("payload.tar");
            HostTools.run(payload, "tar", "-cf", archive, "--owner=0", "--group=0", "--mode=go+rX", ".");
            machine.put("/tmp/payload.tar", Files.readAllBytes(archive));
            machine.run("tar -xf /tmp/payload.tar && rm /tmp/payload.tar");
            return machine;
        } catch (IOException | AssertionError e) {
            machine.close();
            throw e;
        }
    }

    /** Returns how often the machine has come up. */
    int boots() {
        return console.text().split(READY, -1).length - 1;
    }
}
