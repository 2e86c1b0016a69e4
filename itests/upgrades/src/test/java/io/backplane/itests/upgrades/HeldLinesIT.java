package io.backplane.itests.upgrades;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A unit may go back to bundles that cannot take their lines from the Debian package's holder. */
@Tag("system")
class HeldLinesIT {
    private final List<String> requests = new CopyOnWriteArrayList<>();

    @Test
    void theLinesAreFreedOnlyForAReleaseThatDoesNotKnowTheHolder(@TempDir Path folder) throws IOException {
        Path socket = Files.createDirectory(folder.resolve("run")).resolve("backplane-holder.sock");
        try (ServerSocketChannel holder = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
                Backplane unit = Backplane.in(folder).env("BACKPLANE_OPTS", "-Dbackplane.root=" + folder)) {
            holder.bind(UnixDomainSocketAddress.of(socket));
            new Thread(() -> answer(holder)).start();
            String wiring =
                    unit.file("wiring.yaml", "board: none\ndevices: {}\n").toString();
            unit.start("--dev", "--wiring", wiring);
            install(unit, BundleCopy.of("backplane-driver-lm75"), folder);
            unit.stop();
            unit.start("--dev", "--wiring", wiring);
            assertThat(requests).isEmpty();

            install(unit, BundleCopy.of("backplane-native").header("Backplane-Holder", "0"), folder);
            unit.stop();
            requests.clear();
            unit.ok("doctor");
            assertThat(requests).isEmpty();
            // With no record of what the wiring needs, "safe" starts the whole release.
            Files.delete(unit.home().resolve("rescue/runs.properties"));
            unit.ok("safe");
            assertThat(requests).containsOnly("clear");
            requests.clear();
            unit.start("--wiring", wiring);
            assertThat(requests).containsExactly("clear");
        }
    }

    private static void install(Backplane unit, BundleCopy bundle, Path folder) {
        Path jar = bundle.version("99.0.0").writeTo(folder.resolve("bundle.jar"));
        unit.ok("install", jar.toString(), "--probation", "0s");
    }

    private void answer(ServerSocketChannel holder) {
        while (holder.isOpen()) {
            try (SocketChannel client = holder.accept()) {
                requests.add(new BufferedReader(Channels.newReader(client, UTF_8)).readLine());
                client.write(UTF_8.encode("ok\n"));
            } catch (IOException ended) {
                // The test is over, or will miss this request.
            }
        }
    }
}
