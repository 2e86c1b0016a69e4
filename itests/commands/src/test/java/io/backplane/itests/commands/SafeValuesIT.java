package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real PWM backend on a replica of sysfs, where the output can be seen from outside after the process has gone. */
class SafeValuesIT {
    private static final String WIRING = """
            board: none
            devices:
              pwm: {driver: linux-pwm, device: pwmchip0}
              fan: {driver: pwm-output, channel: pwm, frequency: 1 kHz, initial: 30%, safe: 100%}
            """;

    @TempDir
    Path folder;

    private Backplane unit;
    private Path duty;

    @BeforeEach
    void replicate() {
        unit = Backplane.in(folder).env("BACKPLANE_OPTS", "-Dbackplane.root=" + folder.resolve("root"));
        String chip = "root/sys/class/pwm/pwmchip0/";
        Map.of(
                        "npwm",
                        "1",
                        "export",
                        "",
                        "unexport",
                        "",
                        "pwm0/period",
                        "0",
                        "pwm0/enable",
                        "0",
                        "pwm0/polarity",
                        "normal")
                .forEach((name, value) -> unit.file(chip + name, value + "\n"));
        duty = unit.file(chip + "pwm0/duty_cycle", "0\n");
    }

    @AfterEach
    void stop() {
        unit.close();
    }

    private String duty() throws IOException {
        return Files.readAllLines(duty).get(0).strip();
    }

    @ParameterizedTest
    @ValueSource(strings = {"INT", "TERM"})
    void aSignalLeavesOutputsAtTheirSafeValues(String signal) throws IOException {
        // A build that runs in the background of a script ignores SIGINT, and its children would inherit that.
        unit.through("env", "--default-signal=INT")
                .start("--wiring", unit.file("wiring.yaml", WIRING).toString());
        assertThat(duty()).isEqualTo("300000");
        unit.platform().signal(signal);
        assertThat(unit.platform().awaitExit().err()).doesNotContain("ERROR", "\tat ");
        assertThat(duty()).isEqualTo("1000000");
        assertThat(unit.home().resolve("backplane.sock")).doesNotExist();
    }

    @Test
    void aWrongWiringTouchesNoHardware() throws IOException {
        unit.file("wiring.yaml", WIRING + "  probe: {driver: tmp150}\n");
        assertThat(unit.run("run", "--wiring", "wiring.yaml").exited(1).err()).contains("wiring.yaml:5:");
        assertThat(duty()).isEqualTo("0");
    }

    @Tag("system")
    @Test
    void afterACrashSafeAndLogsWorkWithThePlatformDown() throws IOException {
        unit.start("--wiring", unit.file("wiring.yaml", WIRING).toString());
        unit.ok("write", "fan", "40%");
        String logged = unit.ok("logs");
        unit.kill();
        assertThat(duty()).isEqualTo("400000");
        assertThat(unit.run("status").exited(1).err()).contains("not running");
        assertThat(unit.ok("safe")).containsPattern("ok +fan");
        assertThat(duty()).isEqualTo("1000000");
        assertThat(unit.ok("logs")).isEqualTo(logged).isNotEmpty();
    }
}
