package io.backplane.itests.board;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/**
 * A QEMU process whose guest prints {@value #READY} on its console, and then takes shell commands on port 23. The guest
 * reaches no network.
 */
public abstract class Machine implements AutoCloseable {
    static final String READY = "BOARD-READY";

    final Path work;
    final Transcript console;
    private final int shellPort;
    private final Process qemu;

    /** Makes the emulator's command line, and the files that it names, in a temporary folder. */
    interface Setup {
        List<Object> commandLine(Path work) throws IOException;
    }

    Machine(Setup setup) throws IOException {
        work = Files.createTempDirectory("board");
        List<Object> line = new ArrayList<>(setup.commandLine(work));
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            shellPort = free.getLocalPort();
        }
        line.addAll(List.of("-nic", "user,restrict=on,hostfwd=tcp:127.0.0.1:" + shellPort + "-:23"));
        qemu = HostTools.start(work, line);
        Runtime.getRuntime().addShutdownHook(new Thread(qemu::destroyForcibly));
        console = new Transcript(qemu.getInputStream());
        try {
            console.await(READY);
        } catch (AssertionError e) {
            cutPower();
            HostTools.delete(work);
            throw e;
        }
    }

    /** Returns a wait that is long enough for a JVM in the guest on a busy host. */
    static ConditionFactory patiently() {
        return Awaitility.await()
                .atMost(Duration.ofMinutes(10))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .pollInSameThread();
    }

    /** Copies a script from this package's resources. */
    static void install(String resource, Path file) throws IOException {
        Files.createDirectories(file.getParent());
        try (InputStream script = Machine.class.getResourceAsStream(resource)) {
            Files.copy(script, file);
        }
        HostTools.run(file.getParent(), "chmod", "755", file);
    }

    /** Runs a shell command as root in {@code /payload}, which must succeed, and returns what it printed. */
    public String run(String command) {
        return start(command).succeeded();
    }

    /** Starts a shell command. Any number may run at once. */
    public Job start(String command) {
        return new Job(this, command);
    }

    /** Starts a shell command, and returns the socket that is its standard input and output. */
    public Socket connect(String command) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), shellPort);
        socket.setTcpNoDelay(true);
        socket.getOutputStream().write((command + "\0").getBytes(StandardCharsets.UTF_8));
        return socket;
    }

    /** Creates or replaces a file in the guest. */
    public void put(String file, byte[] content) throws IOException {
        try (Socket socket = connect("head -c " + content.length + " >'" + file + "' && echo stored")) {
            socket.getOutputStream().write(content);
            new Transcript(socket.getInputStream()).await("stored");
        }
    }

    /** Returns false once the emulator has ended. */
    boolean isOn() {
        return qemu.isAlive();
    }

    /** Cuts the power: what the kernel has not written to the card is lost. */
    final void cutPower() {
        qemu.destroyForcibly().onExit().join();
    }

    /** Cuts the power too, so run {@code sync} first to keep what is on the card. */
    @Override
    public void close() throws IOException {
        cutPower();
        HostTools.delete(work);
    }
}
