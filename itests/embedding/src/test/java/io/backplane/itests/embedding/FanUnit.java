package io.backplane.itests.embedding;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A fan under a loop, on a replica of sysfs. Its duty is a file, which shows what a platform has left behind. */
final class FanUnit implements AutoCloseable {
    static final String CONTROLLED = "51";
    static final String SAFE = "255";
    static final String WIRING = """
            board: none
            devices:
              chip: {driver: linux-hwmon, name: nct6775, inputs: [temp1], outputs: [pwm1], safe: 100%, hold: 1 h}
            apps:
              cooling: {app: curve, sensor: chip.temp1, output: chip.pwm1, points: [[30 °C, 20%], [70 °C, 60%]]}
              past: {app: trends}
            """;
    private static final String CHIP = "root/sys/class/hwmon/hwmon0/";

    final Backplane commands;
    final Path wiring;
    final Path root;
    private final Path duty;

    FanUnit(Path folder) {
        root = folder.resolve("root");
        commands = Backplane.in(folder).env("BACKPLANE_OPTS", "-Dbackplane.root=" + root);
        commands.file(CHIP + "name", "nct6775\n");
        commands.file(CHIP + "temp1_input", "25000\n");
        commands.file(CHIP + "pwm1_enable", "2\n");
        duty = commands.file(CHIP + "pwm1", "90\n");
        wiring = commands.file("wiring.yaml", WIRING);
    }

    /** Returns the framework properties for it. */
    Map<String, Object> properties() {
        return Map.of("backplane.home", commands.home(), "backplane.wiring", wiring, "backplane.root", root);
    }

    String duty() throws IOException {
        return Files.readString(duty).strip();
    }

    void awaitDuty(String wanted) {
        commands.await("a duty of " + wanted, () -> duty().equals(wanted));
    }

    /** Waits until the loop has the fan and all else is well. */
    void awaitControl() {
        awaitDuty(CONTROLLED);
        commands.ok("status", "--wait", "60s");
    }

    @Override
    public void close() {
        commands.close();
    }
}
