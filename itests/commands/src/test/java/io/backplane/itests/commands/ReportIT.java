package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class ReportIT {
    @Test
    void theReportTellsWhatIsWrongAndHoldsNoSecret(@TempDir Path folder) throws IOException {
        try (Backplane unit = Backplane.in(folder);
                ServerSocket broker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String wiring =
                    Files.readString(Backplane.example("emulated-board.yaml")) + """
                      uplink: {app: mqtt, broker: 'tcp://127.0.0.1:%d', username: unit, password: hunter2-inline}  # or hunter2-comment
                    """.formatted(broker.getLocalPort());
            unit.launch(
                    "run",
                    "--simulate",
                    "--web",
                    "0",
                    "--wiring",
                    unit.file("wiring.yaml", wiring).toString());
            unit.await("the rig", () -> unit.run("read", "inlet").exit() == 0);
            unit.ok("dashboard");
            unit.ok("sim", "fault", "inlet", "nack");
            unit.await("the sensor to fail", () -> unit.state("inlet").equals("failed"));
            assertThat(unit.run("doctor").exited(1).out()).containsPattern("error +inlet +failed");

            assertThat(unit.ok("doctor", "--report")).contains("Wrote backplane-report.txt");

            assertThat(Files.readString(folder.resolve("backplane-report.txt")))
                    .contains("driver: tmp105", "password: (hidden)", "io.backplane.core", "WARN")
                    .containsPattern("== Transfers before failures ==\ninlet")
                    .doesNotContain(
                            "hunter2",
                            Files.readString(unit.home().resolve("web.token")).strip());
        }
    }
}
