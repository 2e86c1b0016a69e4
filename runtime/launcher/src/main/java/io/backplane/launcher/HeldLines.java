package io.backplane.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.store.Artifact;
import io.backplane.store.Causes;
import io.backplane.store.Lineup;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.slf4j.LoggerFactory;

/** The output lines and watchdogs that the Debian package's holder keeps while no platform runs. */
final class HeldLines {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private HeldLines() {}

    /** Frees them for a release from before the holder, which would find them busy for ever. */
    static void freeFor(Lineup lineup) {
        Path socket = Path.of(System.getProperty("backplane.root", "/"), "run/backplane-holder.sock");
        try {
            for (Artifact artifact : lineup.artifacts()) {
                // Only a stored release has names, and the installation's own knows the holder.
                if (artifact.name().equals("io.backplane.native") && Files.isWritable(socket) && !asks(artifact)) {
                    if (Bounded.call(PATIENCE, () -> clear(socket)).isEmpty()) {
                        throw new IOException("it is silent");
                    }
                }
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(HeldLines.class).warn("The holder may still have output lines: {}", Causes.of(e));
        }
    }

    private static boolean asks(Artifact bundle) throws IOException {
        try (JarFile jar = new JarFile(bundle.file().toFile(), false)) {
            Manifest manifest = jar.getManifest();
            return manifest != null && "1".equals(manifest.getMainAttributes().getValue("Backplane-Holder"));
        }
    }

    private static int clear(Path socket) throws IOException {
        try (SocketChannel holder = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
            holder.write(UTF_8.encode("clear\n"));
            return holder.read(ByteBuffer.allocate(16));
        }
    }
}
