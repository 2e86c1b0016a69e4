package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The Raspberry Pi profiles. Lines are moved through sysfs, as a replica has no character device to ask. */
class RaspberryPiIT {
    /** The header position of GPIO 0 to 27. */
    private static final int[] POSITIONS = {
        27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13
    };

    private static final String DEVICES = """
            gpio: {interface: sysfs}
            fan: {driver: pwm-output, channel: GPIO18_PWM, frequency: 25 kHz, initial: 25%}
            servo: {driver: pwm-output, channel: GPIO13_PWM, frequency: 50 Hz, initial: 5%}
            """;

    @ParameterizedTest
    @CsvSource({
        "raspberry-pi-zero, model-zero-w, bcm2835, 20, pinctrl-bcm2835, 512",
        "raspberry-pi-zero-2, model-zero-2-w, bcm2837, 3f, pinctrl-bcm2835, 512",
        "raspberry-pi-3, 3-model-b-plus, bcm2837, 3f, pinctrl-bcm2835, 0",
        "raspberry-pi-4, 4-model-b, bcm2711, fe, pinctrl-bcm2711, 512"
    })
    void headerOnTheProcessor(
            String profile, String model, String soc, String prefix, String label, int base, @TempDir Path folder)
            throws IOException {
        try (BoardReplica board = new BoardReplica(folder, "raspberrypi," + model, "brcm," + soc)) {
            String bus = "soc/" + prefix;
            board.gpio(bus + "200000.gpio", 0, label, base, 54);
            board.gpio("soc/soc:firmware/soc:firmware:gpio", 1, "raspberrypi-exp-gpio", 570, 8);
            board.i2c(bus + "205000.i2c", 0);
            board.i2c(bus + "804000.i2c", 1);
            board.spi(bus + "204000.spi", 0, 2);
            board.spi(bus + "215080.spi", 1, 3);
            board.pwm(bus + "20c000.pwm", 0, 2);
            board.serial(bus + "201000.serial", "ttyAMA0");
            board.serial(bus + "215040.serial", "ttyS0");
            board.link("dev/serial0", "dev/ttyS0");
            List<String> found = new ArrayList<>(List.of("board=" + profile, "uart=/dev/ttyS0"));
            if (soc.equals("bcm2711")) {
                board.i2c("soc/fe205c00.i2c", 6);
                board.serial("soc/fe201400.serial", "ttyAMA1");
                found.addAll(List.of("i2c6=/dev/i2c-6", "uart2=/dev/ttyAMA1"));
            }
            check(board, 0, base, found);
            assertThat(board.waveform(0, 0)).isEqualTo("1 40000 10000");
            assertThat(board.waveform(0, 1)).isEqualTo("1 20000000 1000000");
        }
    }

    @ParameterizedTest
    @CsvSource({"4, 0, 571, 2, 6", "0, 10, 569, 1, 0"})
    void headerOnThePi5sRp1(int header, int firstOther, int base, int pwm, int coolerPwm, @TempDir Path folder)
            throws IOException {
        try (BoardReplica board = new BoardReplica(folder, "raspberrypi,5-model-b", "brcm,bcm2712")) {
            String rp1 = "axi/1000120000.pcie/1f000";
            board.gpio("soc/107d508500.gpio", firstOther, "gpio-brcmstb@107d508500", 512, 32);
            board.gpio("soc/107d517c00.gpio", firstOther + 2, "gpio-brcmstb@107d517c00", 548, 17);
            board.gpio(rp1 + "d0000.gpio", header, "pinctrl-rp1", base, 54);
            board.i2c(rp1 + "74000.i2c", 1);
            board.i2c(rp1 + "7c000.i2c", 3);
            board.spi(rp1 + "50000.spi", 0, 2);
            board.spi(rp1 + "54000.spi", 1, 3);
            board.spi("soc/107d004000.spi", 10, 1);
            board.pwm(rp1 + "98000.pwm", pwm, 4);
            board.pwm(rp1 + "9c000.pwm", coolerPwm, 4);
            board.serial(rp1 + "30000.serial", "ttyAMA0");
            board.serial(rp1 + "40000.serial", "ttyAMA4");
            board.serial("soc/107d001000.serial", "ttyAMA10");
            board.link("dev/serial0", "dev/ttyAMA10");
            check(
                    board,
                    header,
                    base,
                    List.of("board=raspberry-pi-5", "uart=/dev/ttyAMA0", "uart4=/dev/ttyAMA4", "i2c3=/dev/i2c-3"));
            assertThat(board.waveform(pwm, 2)).isEqualTo("1 40000 10000");
            assertThat(board.waveform(pwm, 1)).isEqualTo("1 20000000 1000000");
            assertThat(board.waveform(coolerPwm, 2)).isEqualTo("0 0 0");
        }
    }

    @Test
    void doctorSaysHowToEnableAMissingBus(@TempDir Path folder) throws IOException {
        try (BoardReplica board = new BoardReplica(folder, "raspberrypi,4-model-b", "brcm,bcm2711")) {
            Path wiring = board.unit.file("wiring.yaml", "devices:\n  inlet: {driver: tmp102, address: 0x48}\n");
            Result doctor = board.unit.run("doctor", "--wiring", wiring.toString());
            assertThat(doctor.exit()).isEqualTo(1);
            assertThat(doctor.text()).contains("dtparam=i2c_arm=on");
        }
    }

    private static void check(BoardReplica board, int chip, int base, List<String> found) throws IOException {
        Map<String, Integer> pins = new LinkedHashMap<>();
        for (int line = 0; line < POSITIONS.length; line++) {
            // The models share one header file, so between them both kinds of name are covered.
            pins.put(base == 512 ? "PIN" + POSITIONS[line] : "GPIO" + line, base + line);
        }
        board.start(pins, DEVICES);
        board.assertEachInputReadsItsOwnLine(pins);
        // Without the override, the profile must find the character device.
        board.unit.file("wiring.yaml", "devices: {}\n");
        board.unit.ok("reload");
        Stream<String> common = Stream.of(
                "gpio=/dev/gpiochip" + chip,
                "i2c1=/dev/i2c-1",
                "spi0.0=/dev/spidev0.0",
                "spi0.1=/dev/spidev0.1",
                "spi1.2=/dev/spidev1.2");
        board.assertFound(Stream.concat(common, found.stream()).toArray(String[]::new));
    }
}
