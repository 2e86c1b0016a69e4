package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The iOBC's profile, against the tables in the Kubos guide to the board. */
class IobcIT {
    private static final int[] LINUX_NUMBERS = {
        42, 43, 44, 45, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22
    };
    private static final String PWMS = """
            a0: {driver: pwm-output, channel: PWM0, frequency: 1 kHz, initial: 10%}
            a1: {driver: pwm-output, channel: PWM1, frequency: 1 kHz, initial: 20%}
            b0: {driver: pwm-output, channel: PWM2, frequency: 2 kHz, initial: 30%}
            b1: {driver: pwm-output, channel: PWM3, frequency: 2 kHz, initial: 40%}
            c0: {driver: pwm-output, channel: PWM4, frequency: 4 kHz, initial: 50%}
            c1: {driver: pwm-output, channel: PWM5, frequency: 4 kHz, initial: 60%}
            """;

    @Test
    void everyNameReachesItsFile(@TempDir Path folder) throws IOException {
        Map<String, Integer> pins = new LinkedHashMap<>();
        for (int pin = 0; pin < LINUX_NUMBERS.length; pin++) {
            pins.put("GPIO" + pin, LINUX_NUMBERS[pin]);
        }
        try (BoardReplica board = replica(folder)) {
            board.start(pins, PWMS);
            board.assertFound(
                    "board=iobc",
                    "i2c=/dev/i2c-0",
                    "spi1.0=/dev/spidev1.0",
                    "spi1.1=/dev/spidev1.1",
                    "spi1.2=/dev/spidev1.2",
                    "ds4=/sys/class/leds/ds4",
                    "uart0=/dev/ttyS1",
                    "uart2=/dev/ttyS3");
            board.assertEachInputReadsItsOwnLine(pins);
            assertThat(Readings.of(board.unit, "AIN4", "AIN5", "AIN6", "AIN7"))
                    .containsExactly("0.322266", "0.644531", "0.966797", "1.28906");
            assertThat(List.of(
                            board.waveform(0, 0),
                            board.waveform(0, 1),
                            board.waveform(0, 2),
                            board.waveform(0, 3),
                            board.waveform(0, 4),
                            board.waveform(0, 5)))
                    .containsExactly(
                            "1 1000000 100000",
                            "1 1000000 200000",
                            "1 500000 150000",
                            "1 500000 200000",
                            "1 250000 125000",
                            "1 250000 150000");

            String wiring = Files.readString(folder.resolve("wiring.yaml"));
            board.unit.file("wiring.yaml", wiring.replace("PWM3, frequency: 2 kHz", "PWM3, frequency: 3 kHz"));
            Result refused = board.unit.run("reload");
            assertThat(refused.exit()).isEqualTo(1);
            assertThat(refused.text()).contains("b1", "period");
            assertThat(board.waveform(0, 2)).isEqualTo("1 500000 150000");
            assertThat(board.waveform(0, 3)).isEqualTo("1 500000 200000");

            board.unit.ok("write", "ds1", "on");
            assertThat(board.read("sys/class/leds/ds1/brightness")).isEqualTo("255");
            assertThat(board.read("sys/class/leds/ds1/trigger")).isEqualTo("none");
            board.unit.stop();
            assertThat(board.read("sys/class/leds/ds1/trigger")).isEqualTo("heartbeat");
        }
    }

    @Test
    void theUsualFirstTestWorksInSimulation(@TempDir Path folder) {
        try (Backplane unit = Backplane.in(folder)) {
            unit.simulate(unit.file("wiring.yaml", """
                    board: iobc
                    devices:
                      air: {driver: bme280, bus: SPI1_NPCS0}
                      panel: {driver: tmp102, address: 0x48}
                    """));
            assertThat(unit.ok("spi", "transfer", "spi1.0", "0xd0", "0").strip())
                    .endsWith("0x60");
            assertThat(unit.ok("i2c", "scan", "K_I2C1")).contains("48");
        }
    }

    private static BoardReplica replica(Path folder) throws IOException {
        BoardReplica board = new BoardReplica(folder, "kubos,at91sam9g20isis", "atmel,at91sam9g20", "atmel,at91sam9");
        for (int bank = 0; bank < 3; bank++) {
            String pio = Integer.toHexString(0xFFFFF400 + 0x200 * bank) + ".gpio";
            board.sysfsGpio("ahb/ahb:apb/ahb:apb:pinctrl@fffff400/" + pio, pio, 32 * bank, 32);
        }
        board.i2c("ahb/ahb:apb/fffac000.i2c", 0);
        board.spi("ahb/ahb:apb/fffcc000.spi", 1, 3);
        board.serial("ahb/ahb:apb/fffb0000.serial", "ttyS1");
        board.serial("ahb/ahb:apb/fffb8000.serial", "ttyS3");
        board.pwm("pwm", 0, 6);
        for (String led : List.of("ds1", "ds2", "ds3", "ds4")) {
            board.led(led, led.equals("ds1") ? "heartbeat" : "none");
        }
        board.adc("ahb/ahb:apb/fffe0000.adc", "fffe0000.adc", 4, "3.222656250");
        return board;
    }
}
