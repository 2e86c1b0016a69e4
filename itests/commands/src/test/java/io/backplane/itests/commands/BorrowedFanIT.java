package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The distribution on a folder that is laid out as sysfs. */
class BorrowedFanIT {
    private static final String WIRING = """
            board: none
            devices:
              board:   {driver: linux-hwmon, name: nct6775, inputs: [temp/CPU], outputs: [pwm1]}
              guarded: {driver: linux-hwmon, name: nct6775, outputs: [pwm2], safe: 100%, hold: 100 ms}
            apps:
              first:  {app: curve, sensor: board.cpu, output: board.pwm1, points: [[30 °C, 20%], [70 °C, 60%]]}
              second: {app: curve, sensor: board.cpu, output: guarded, points: [[30 °C, 20%], [70 °C, 60%]]}
            """;
    private static final String CHIP = "root/sys/class/hwmon/hwmon4/";

    @TempDir
    Path folder;

    private String fan(String name) throws IOException {
        return Files.readString(folder.resolve(CHIP + name + "_enable")).strip() + " "
                + Files.readString(folder.resolve(CHIP + name)).strip();
    }

    @Test
    void safeHandsBackAfterACrashTheFanThatHasNoSafeValue() throws IOException {
        try (Backplane unit =
                Backplane.in(folder).env("BACKPLANE_OPTS", "-Dbackplane.root=" + folder.resolve("root"))) {
            Map.of(
                            "name",
                            "nct6775",
                            "temp2_input",
                            "25000",
                            "temp2_label",
                            "CPU",
                            "pwm1",
                            "90",
                            "pwm1_enable",
                            "5",
                            "pwm2",
                            "80",
                            "pwm2_enable",
                            "2")
                    .forEach((name, value) -> unit.file(CHIP + name, value + "\n"));
            unit.start("--wiring", unit.file("wiring.yaml", WIRING).toString());
            unit.await(
                    "the loops to take the fans",
                    () -> fan("pwm1").equals("1 51") && fan("pwm2").equals("1 51"));
            assertThat(unit.ok("safe")).contains("has no safe value, and stays with first");

            unit.kill();
            assertThat(fan("pwm1")).isEqualTo("1 51");
            assertThat(unit.ok("safe")).containsPattern("board.pwm1 +handed back");
            assertThat(List.of(fan("pwm1"), fan("pwm2"))).containsExactly("5 90", "1 255");
        }
    }
}
