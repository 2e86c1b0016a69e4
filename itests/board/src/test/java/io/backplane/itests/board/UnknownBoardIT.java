package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A board that has no profile, as a replica. */
class UnknownBoardIT {
    @Test
    void runsOnTheKernelsNamesAndThenOnTheWiringThatDiscoverPrints(@TempDir Path folder) throws IOException {
        try (BoardReplica board = new BoardReplica(folder, "acme,gateway", "allwinner,sun8i-h3")) {
            board.sysfsGpio("soc/1c20800.pinctrl", "1c20800.pinctrl", 100, 224);
            board.write("sys/devices/platform/soc/1c20800.pinctrl/of_node/gpio-line-names", "NC\0\0DOOR 1\0NC\0");
            board.i2c("soc/1c2ac00.i2c", 0);
            board.spi("soc/1c68000.spi", 0, 2);
            board.pwm("soc/1c21400.pwm", 0, 2);
            board.serial("soc/1c28000.serial", "ttyS0");
            board.write("sys/class/tty/console/active", "tty0 ttyS0\n");
            Map<String, Integer> pins = Map.of("DOOR_1", 102, "gpiochip100.200", 300);
            String fan = "fan: {driver: pwm-output, channel: pwmchip0.1, frequency: 25 kHz, initial: 25%}\n";

            board.start(pins, fan);

            board.assertEachInputReadsItsOwnLine(pins);
            assertThat(board.waveform(0, 1)).isEqualTo("1 40000 10000");
            assertThat(board.unit.run("discover", "--probe").exited(1).err()).contains("i2c scan");
            String first = board.unit.ok("discover");
            assertThat(first)
                    .contains(
                            "\n  gpiochip100: {driver: linux-gpio, controller: 1c20800.pinctrl, lines: 224}",
                            "\n  i2c0: {driver: linux-i2c, controller: 1c2ac00.i2c}",
                            "\n  pwmchip0: {driver: linux-pwm, controller: 1c21400.pwm, channels: 2}",
                            "\n  spi0.1: {driver: linux-spi, controller: 1c68000.spi, chip-select: 1}",
                            "\n  # ttys0: the kernel's console is on it",
                            "\n  # ttys0: {driver: linux-serial, controller: 1c28000.serial}")
                    .endsWith("aliases:\n  DOOR_1: gpiochip100.2\n");

            // The nodes of a replica are plain files, which cannot be opened as buses.
            board.unit.file(
                    "wiring.yaml",
                    first.replaceAll("  (i2c|spi).*\n", "")
                            .replace("devices:\n", "devices:\n  in102: {driver: binary-input, pin: DOOR_1}\n  " + fan));
            board.unit.ok("reload");
            board.write("sys/class/gpio/gpio102/value", "1\n");
            assertThat(Readings.of(board.unit, "in102", "fan")).containsExactly("true", "25");
        }
    }
}
