package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Result;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Every bus on a real kernel, checked against other people's tools and the emulator. The tests share one boot. */
@Tag("board")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class EveryBusIT {
    private static final String WIRING = "examples/every-bus.yaml";

    /** The interrupt controller's set-enable and clear-enable registers for I2C2, and its bit in them. */
    private static final String UNMASK_I2C2 = "devmem 0x00A01108 32 0x20";

    private static final String MASK_I2C2 = "devmem 0x00A01188 32 0x20";

    private static BoardUnit unit;
    private static EmulatedBoard board;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        unit = new BoardUnit(folder);
        board = unit.board;
        unit.start(WIRING);
        unit.install(Probes.bundle(folder));
    }

    @AfterAll
    static void stop() throws IOException {
        unit.close();
    }

    @Test
    @Order(1)
    void theBoardIsDetected() {
        assertThat(unit.ok("status")).contains("sabrelite");
    }

    @Test
    @Order(1)
    void sensorsAgreeWithTheEmulator() {
        board.set("temp", "temperature", 23_500);
        board.set("temp-mux", "temperature", 41_250);
        // This model rounds an exact step down to the one below.
        board.set("remote", "temperature0", 30_510);
        board.set("remote", "temperature1", 55_260);
        board.set("adc", "temperature", 50_000);
        assertThat(Readings.of(
                        unit.cli,
                        "inlet.temperature",
                        "rack.temperature",
                        "remote.local",
                        "remote.remote1",
                        "adc.0",
                        "adc.3"))
                .containsExactly("23.5", "41.25", "30.5", "55.25", "0.8", "0.8");
        assertThat(i2c("w1@0x48 0 r2")).isEqualTo("1780");
        assertThat(i2c("w1@0x4c 1 r2")).isEqualTo("3740");
    }

    @Test
    @Order(1)
    void theEepromAgreesWithI2cTools() {
        unit.ok("probe", "store", "eeprom", "0x11e", "01020304");
        assertThat(i2c("w2@0x50 0x01 0x1e r4")).isEqualTo("01020304");
        i2c("w4@0x50 0x0f 0xfe 0xca 0xfe");
        assertThat(unit.ok("probe", "load", "eeprom", "0xffe", "2")).isEqualTo("cafe");
    }

    @Test
    @Order(1)
    void theFlashAgreesWithSpiTools() {
        unit.ok("probe", "store", "flash", "0x1002", "c0ffee");
        assertThat(board.run("printf '\\3\\0\\20\\1\\0\\0\\0\\0\\0' | spi-pipe -d /dev/spidev0.0 -b 9 -n 1 | xxd -p"))
                .endsWith("ffc0ffeeff");
        assertThat(unit.ok("probe", "load", "flash", "0x1002", "3")).isEqualTo("c0ffee");
        assertThat(unit.ok("spi", "transfer", "spi1.0", "0x9f", "0", "0", "0")).endsWith("0xbf 0x25 0x41");
    }

    @Test
    @Order(1)
    void theClockAgreesWithI2cTools() {
        unit.ok("write", "rtc", "2031-07-14T09:00:00Z");
        assertThat(i2c("w1@0x68 2 r5")).matches("09..140731");
        i2c("w8@0x68 0 0x00 0x00 0x20 0x01 0x20 0x11 0x16");
        assertThat(unit.ok("read", "rtc")).contains("2016-11-20T20:0");
    }

    @Test
    @Order(1)
    void theFanChipAgreesWithTheEmulator() {
        unit.ok("write", "fans.fan0", "40%");
        assertThat(unit.cli.read("fans.speed0")).isEqualTo(40 * 300);
        // The driver's checks select each fan's page in turn.
        EmulatedBoard.patiently()
                .untilAsserted(() -> assertThat(i2c("w1@0x52 0x90 r2"))
                        .as("READ_FAN_SPEED_1, low byte first")
                        .isEqualTo("e02e"));
    }

    @Test
    @Order(1)
    void linesAgreeWithLibgpiodAndTheEmulator() {
        assertThat(board.run("gpioinfo gpiochip4"))
                .containsPattern("line +6:.*backplane.* output")
                .containsPattern("line +7:.*backplane.* input");
        assertThat(board.isHigh(5, 6)).as("an active-low relay that is off").isTrue();
        unit.ok("write", "relay", "on");
        assertThat(board.isHigh(5, 6)).isFalse();
        for (boolean open : new boolean[] {true, false}) {
            board.drive(5, 7, open);
            EmulatedBoard.patiently().until(() -> unit.cli.read("door") == (open ? 1 : 0));
        }
    }

    @Test
    @Order(1)
    void anAddressThatTheKernelOwnsNamesItsDriver() {
        Result result = unit.cli.run("i2c", "transfer", "i2c3", "w1@0x49", "0", "r2");
        assertThat(result.exit()).isEqualTo(1);
        assertThat(result.text()).contains("ads1015");
    }

    @Test
    @Order(1)
    void discoverPrintsAWiringThatPassesTheCheck() {
        String first = unit.ok("discover");
        System.out.println(first);
        assertThat(first)
                .contains(
                        "The profile sabrelite fits",
                        "\n  gpiochip4: {driver: linux-gpio, controller: 20ac000.gpio, lines: 32}",
                        "\n  i2c0: {driver: linux-i2c, controller: 21a0000.i2c}",
                        "i2c2: the kernel knows 0x49 as ads1015",
                        "\n  spi0.0: {driver: linux-spi, controller: 2008000.spi, chip-select: 0}",
                        "controller: 2080000.pwm, channels: 1}",
                        "\n  # ttymxc0: {driver: linux-serial, controller: 2020000.serial}",
                        "\n  # watchdog0: {driver: linux-watchdog, device: /dev/watchdog0}")
                .doesNotContain("Left out", "ttys0", "tty1");
        assertThat(board.run("cat /sys/class/watchdog/watchdog0/state")).isEqualTo("inactive");
        unit.ok("check", unit.cli.file("first.yaml", first).toString());
    }

    @TestFactory
    @Order(2)
    Stream<DynamicTest> eachBusKeepsItsContract() throws IOException {
        reload(Probes.wiring());
        try (SocketChannel uart = board.uart();
                RunningProcess probe = unit.cli.launch("probe", "contracts")) {
            Relay.echo(uart);
            AtomicInteger answered = new AtomicInteger();
            EmulatedBoard.patiently().until(() -> {
                Pattern.compile("bench (.*)\n")
                        .matcher(probe.output())
                        .results()
                        .skip(answered.get())
                        .forEach(request -> {
                            probe.type(serve(request.group(1).split("[ .]", 4)));
                            answered.incrementAndGet();
                        });
                return !probe.isAlive();
            });
            assertThat(board.run("ls /sys/class/gpio"))
                    .as("the sysfs interface in use")
                    .contains("gpio104");
            return Probes.verdicts(probe.output());
        }
    }

    /** Does what a contract asks of the bench, given as verb, device, port and value. */
    private static String serve(String[] request) {
        if (request[1].equals("adc")) {
            // The chip behind the IIO driver reads 16 mV for each degree.
            board.set("adc", "temperature", (int) Math.round(Double.parseDouble(request[3]) * 1e6 / 16));
            return "done";
        }
        int bank = Integer.parseInt(request[1].substring("gpio".length()));
        int line = Integer.parseInt(request[2]);
        if (request[0].equals("set")) {
            board.drive(bank, line, Double.parseDouble(request[3]) != 0);
            return "done";
        }
        return board.isHigh(bank, line) ? "1" : "0";
    }

    @Test
    @Order(3)
    void edgeListenersSurviveASwap() {
        try (RunningProcess door = unit.cli.launch("probe", "edges", "door");
                RunningProcess hatch = unit.cli.launch("probe", "edges", "hatch")) {
            Map<Integer, RunningProcess> listeners = Map.of(5, door, 4, hatch);
            listeners.forEach((bank, listener) -> {
                listener.awaitOutput("listening");
                board.drive(bank, 7, true);
                listener.awaitOutput("on,");
            });
            unit.swap("backplane-bus-linux-gpio");
            assertThat(unit.cli.part("gpio5").getString("bundle")).endsWith(" 99.0.0");
            listeners.forEach((bank, listener) -> {
                board.drive(bank, 7, false);
                assertThat(listener.awaitOutput("off, lost 0").lines())
                        .containsExactly("listening", "on, lost 0", "off, lost 0");
            });
        }
    }

    @Test
    @Order(3)
    void waitingSerialBytesSurviveASwap() throws IOException {
        try (SocketChannel uart = board.uart()) {
            uart.write(ByteBuffer.wrap(HexFormat.of().parseHex("000d0aff13")));
            assertThat(unit.ok("probe", "receive", "uart1", "1")).isEqualTo("00");
            unit.swap("backplane-bus-linux-serial");
            assertThat(unit.cli.part("uart1").getString("bundle")).endsWith(" 99.0.0");
            assertThat(unit.ok("probe", "receive", "uart1", "4")).isEqualTo("0d0aff13");
        }
    }

    @Test
    @Order(4)
    void aHungBusDelaysNoOther() {
        board.set("temp", "temperature", 19_000);
        board.set("temp-mux", "temperature", 33_000);
        // Without its interrupt, the controller lets every transfer run into the kernel's timeout.
        board.run(MASK_I2C2);
        try (RunningProcess hog = unit.cli.launch("probe", "hang", "i2c2")) {
            hog.awaitOutput("holding");
            RunningProcess stuck = unit.cli.launch("read", "rack.temperature");
            assertThat(Readings.of(unit.cli, "inlet.temperature", "adc.0"))
                    .first()
                    .isEqualTo("19");
            assertThat(unit.ok("probe", "load", "flash", "0x1002", "3")).isEqualTo("c0ffee");
            assertThat(hog.isAlive()).as(hog::output).isTrue();
            assertThat(stuck.awaitExit().exit())
                    .as("a call on the hung bus ends, as a failure")
                    .isEqualTo(1);
            hog.type("");
            hog.awaitExit().succeeded();
            assertThat(unit.cli.run("i2c", "scan", "i2c2").text()).contains("stuck");
        } finally {
            board.run(UNMASK_I2C2);
        }
        EmulatedBoard.patiently()
                .until(() -> unit.cli.run("read", "rack.temperature").out().contains("33"));
    }

    @Test
    @Order(5)
    void aWatchdogTakesItsTimeoutAndIsDisarmedWhenRemoved() throws IOException {
        String softdog = "cd /sys/class/watchdog/watchdog1 && cat state timeout";
        reload(Probes.wiring() + "  guard: {driver: linux-watchdog, device: /dev/watchdog1, timeout: 90 s}\n");
        assertThat(board.run(softdog)).isEqualTo("active\n90");
        assertThat(unit.ok("doctor")).containsPattern("ok +guard ").doesNotContain("running already");
        reload(Probes.wiring());
        assertThat(board.run(softdog)).startsWith("inactive");
    }

    @Test
    @Order(6)
    void theWatchdogResetsAFrozenPlatformAndNoOther() throws IOException {
        // In QEMU 7.2, setting the timeout of the running i.MX watchdog switches it off.
        board.run("rmmod imx2_wdt && modprobe imx2_wdt timeout=15");
        reload(Probes.wiring() + "  guard: {driver: linux-watchdog}\n");
        assertThat(board.run("cd /sys/class/watchdog/watchdog0 && cat state timeout"))
                .isEqualTo("active\n15");
        EmulatedBoard.patiently()
                .during(Duration.ofSeconds(20))
                .atMost(Duration.ofSeconds(40))
                .until(board::isOn);
        unit.signal("STOP");
        EmulatedBoard.patiently().atMost(Duration.ofMinutes(1)).until(() -> !board.isOn());
    }

    private static void reload(String wiring) throws IOException {
        board.put(WIRING, wiring.getBytes(StandardCharsets.UTF_8));
        unit.ok("reload");
        unit.awaitWell();
    }

    /** Runs i2c-tools on {@code i2c1}, and returns what was read in hexadecimal. */
    private static String i2c(String messages) {
        return board.run("i2ctransfer -y 0 " + messages).replaceAll("0x| ", "");
    }
}
