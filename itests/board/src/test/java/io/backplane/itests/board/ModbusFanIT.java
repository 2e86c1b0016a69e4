package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Result;
import io.backplane.itests.support.RunningProcess;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Modbus example, unchanged, on a real kernel's UART. The fan at the far end is libmodbus. */
@Tag("board")
class ModbusFanIT {
    @Test
    void theLoopDrivesTheFanThroughSwapsAndLeavesItSafe(@TempDir Path folder) throws IOException {
        Files.copy(ModbusFanIT.class.getResourceAsStream("ec-fan.c"), folder.resolve("ec-fan.c"));
        HostTools.run(folder, "gcc", "-Wall", "-Werror", "-o", "ec-fan", "ec-fan.c", "-lmodbus");
        try (BoardUnit unit = new BoardUnit(folder);
                RunningProcess fan = RunningProcess.in(
                        folder,
                        folder.resolve("ec-fan").toString(),
                        unit.board.uartSocket().toString())) {
            fan.awaitOutput("ready");
            unit.board.set("temp", "temperature", 70_000);
            unit.start("examples/modbus.yaml");
            awaitDemand(fan, 64_000);
            assertThat(unit.cli.read("ec.speed")).isEqualTo(1600);
            assertThat(unit.board.run("stty -a -F /dev/ttymxc0"))
                    .contains("19200", " -parodd")
                    .containsPattern("(?<!-)parenb");
            EmulatedBoard.patiently()
                    .atMost(Duration.ofMinutes(2))
                    .untilAsserted(() -> assertThat(
                                    unit.board.run(
                                            "(printf '\\0\\1\\0\\0\\0\\6\\1\\4\\0\\0\\0\\1'; sleep 3) | nc.openbsd -N 127.0.0.1 15020 | od -An -tx1"))
                            .contains("00 01 00 00 00 05 01 04 02 02 bc"));

            List<String> before = troubles(unit);
            int served = fan.output().length();
            try (RunningProcess traffic = unit.cli.launch("watch", "ec.speed", "--interval", "100ms")) {
                traffic.awaitOutput("1600");
                unit.swap("backplane-bus-linux-serial");
                unit.swap("backplane-service-modbus");
                assertThat(traffic.isAlive()).as(traffic::output).isTrue();
            }
            assertThat(Stream.of("uart1", "field", "ec", "bms")
                            .map(name -> unit.cli.part(name).getString("bundle")))
                    .allMatch(bundle -> bundle.endsWith(" 99.0.0"));
            assertThat(troubles(unit)).isEqualTo(before);
            assertThat(fan.output().substring(served))
                    .as("what the fan saw in the swaps")
                    .contains("function 3", "function 4")
                    .doesNotContain("function 6", "fault");

            unit.ok("write", "ec.demand", "10%", "--for", "10min");
            awaitDemand(fan, 6400);
            unit.signal("TERM");
            unit.platform().awaitExit();
            awaitDemand(fan, 64_000);
        }
    }

    /** Returns the failed calls of each port, and the failures of each part. */
    private static List<String> troubles(BoardUnit unit) {
        return Stream.concat(
                        Result.parse(unit.ok("ports", "--json")).asJsonArray().getValuesAs(JsonObject.class).stream()
                                .map(port -> port.getString("name") + " " + Objects.requireNonNull(port.get("errors"))),
                        Stream.of("uart1", "field", "ec", "cooling")
                                .map(name -> name + " " + unit.cli.part(name).getInt("failures")))
                .toList();
    }

    private static void awaitDemand(RunningProcess fan, int demand) {
        EmulatedBoard.patiently()
                .atMost(Duration.ofMinutes(3))
                .untilAsserted(() -> assertThat(fan.output()).endsWith(" demand " + demand + "\n"));
    }
}
