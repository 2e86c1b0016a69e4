package io.backplane.launcher;

import io.backplane.client.Client;
import io.backplane.store.Causes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.slf4j.LoggerFactory;

/**
 * Has {@code bin/backplane} make the class-data archive that speeds up later starts. A JVM writes one only as it exits,
 * which a unit may never do, so a second process runs the simulated example for a moment.
 */
final class ClassArchive {
    static final String THREAD = "backplane-archive";

    /** Set by the script: {@code wanted} if there is no valid archive, {@code training} in the second process. */
    private static final String STATE = "backplane.archive";

    /** Lets the devices open first. */
    private static final Duration DELAY = Duration.ofSeconds(5);

    /** An archive takes some 12 MiB, which must never be what an upgrade lacks. */
    private static final long ROOM = 256L << 20;

    /** The second process is about as large as this one, and doubles as it writes the archive. */
    private static final int COPIES = 3;

    private ClassArchive() {}

    /**
     * Does what the script asked for, once.
     *
     * @param startUp how long the platform took to start
     */
    static void tend(Path installation, Home home, Duration startUp) {
        String state = System.clearProperty(STATE);
        if ("training".equals(state)) {
            Run.later(startUp, THREAD, () -> {
                rehearseCommands(installation, home);
                System.exit(0);
            });
        } else if ("wanted".equals(state)
                // It extends the JDK's own archive, which some JDKs lack.
                && System.getProperty("java.vm.info", "").contains("sharing")
                && home.folder().toFile().getUsableSpace() >= ROOM) {
            Run.later(DELAY, THREAD, () -> make(installation, home));
        }
    }

    /** Gets the console's classes into the archive, for the commands that start a framework of their own. */
    private static void rehearseCommands(Path installation, Home home) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        OptionalInt unused = new Client(installation, InputStream.nullInputStream(), nowhere, nowhere)
                .send(home.folder(), List.of("check", "examples/emulated-board.yaml"));
    }

    private static void make(Path installation, Home home) {
        if (!new FreeMemory(Path.of("/")).holdsThisProcess(COPIES)) {
            LoggerFactory.getLogger(ClassArchive.class)
                    .info("Starts stay slower: memory is too short to archive classes");
            return;
        }
        String script = installation.resolve("bin/backplane").toString();
        try {
            Process process = new ProcessBuilder(script, "--archive-classes", "--home=" + home.folder())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            process.getOutputStream().close();
        } catch (IOException e) {
            LoggerFactory.getLogger(ClassArchive.class).warn("Starts stay slower: {}", Causes.of(e));
        }
    }
}
