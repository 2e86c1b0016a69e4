package io.backplane.itests.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.ExampleLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The fan controller's example on a real kernel, watched from outside the JVM. The tests share one boot. */
@Tag("board")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FanControllerIT {
    private static final String WIRING = "examples/emulated-board.yaml";
    private static final String FAN = "/sys/class/pwm/pwmchip0/pwm0/";
    private static final String FULL_DUTY = "enabled period: 40000 ns duty: 40000 ns";
    private static final Map<String, String> SWAPS = Map.of(
            "backplane-bus-linux-gpio", "gpio5",
            "backplane-bus-linux-i2c", "i2c1",
            "backplane-bus-linux-pwm", "pwm1",
            "backplane-driver-lm75", "inlet");

    private static BoardUnit unit;
    private static EmulatedBoard board;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        unit = new BoardUnit(folder);
        board = unit.board;
        unit.start(WIRING);
    }

    @AfterAll
    static void stop() throws IOException {
        unit.close();
    }

    @Test
    @Order(1)
    void readsTheSensorAtFullResolution() {
        board.set("temp", "temperature", -25_062);
        assertThat(unit.cli.read("inlet.temperature")).isEqualTo(-25.0625);
    }

    @Test
    @Order(2)
    void heatTakesTheFanToFullDutyAndRaisesTheAlarm() {
        cool();
        heat();
    }

    @Test
    @Order(3)
    void swapsNeverLetGoOfAnOutput() {
        heat();
        Job strace = board.start("sh -c 'echo $$ >/tmp/strace.pid; exec strace -f -y -o /tmp/trace -p $(cat /tmp/pid)"
                + " -e trace=openat,close,dup2,dup3,ioctl,write,pwrite64'");
        strace.awaitOutput("attached");
        SWAPS.keySet().stream().sorted().forEach(unit::swap);
        assertThat(alarm()).isTrue();
        assertThat(pwm()).contains(FULL_DUTY);
        cool();
        board.run("kill -INT $(cat /tmp/strace.pid)");
        strace.awaitExit();

        SWAPS.values()
                .forEach(device ->
                        assertThat(unit.cli.part(device).getString("bundle")).endsWith(" 99.0.0"));
        List<String> calls =
                board.run("grep -e gpio -e pwm -e i2c /tmp/trace").lines().toList();
        assertThat(calls)
                .as("what shows that the trace covers the swaps and the outputs")
                .anyMatch(call -> call.matches(".*close\\(\\d+<.*linux-gpio.*"))
                .anyMatch(call -> call.matches(".*ioctl\\(\\d+</dev/i2c-0>.*"))
                .anyMatch(call -> call.matches(".*ioctl\\(\\d+<anon_inode:gpio-line>, GPIO_V2_LINE_SET_VALUES.*"))
                .anyMatch(call -> call.matches(".*write(64)?\\(\\d+<.*/pwm0/duty_cycle>.*"));
        assertThat(calls)
                .noneMatch(call -> call.matches(".*(close|dup2|dup3)\\(.*<anon_inode:gpio-line>.*"))
                .noneMatch(call -> call.contains("GPIO_V2_GET_LINE_IOCTL"))
                .noneMatch(call -> call.matches(".*write(64)?\\(\\d+<.*/pwm0/(enable|period|polarity)>.*"))
                .noneMatch(call -> call.contains("/unexport"));
    }

    @Test
    @Order(4)
    void aHandClaimHoldsAgainstTheLoopAndThenHandsBack() {
        heat();
        Job duties = board.start("sh -c 'until grep -qx 4000 " + FAN
                + "duty_cycle; do sleep 0.1; done; cut -d\" \" -f1 /proc/uptime;" + " while grep -qx 4000 " + FAN
                + "duty_cycle; do sleep 0.1; done; cut -d\" \" -f1 /proc/uptime'");
        unit.ok("write", "fan", "10%", "--for", "5s");
        duties.awaitExit();
        double[] moments =
                duties.output().lines().mapToDouble(Double::parseDouble).toArray();
        assertThat(moments[1] - moments[0])
                .as("the seconds at 10 %, with four steps in each")
                .isGreaterThan(2);
        assertThat(pwm()).contains(FULL_DUTY);
    }

    @Test
    @Order(5)
    void theThermostatOfTheManualSwitchesALine(@TempDir Path folder) throws Exception {
        unit.install(ExampleLoop.bundle(folder).writeTo(folder.resolve("thermostat.jar")));
        board.run("cp " + WIRING + " /tmp/before.yaml");
        board.put(
                WIRING,
                (board.run("cat " + WIRING)
                                        .replace(
                                                "apps:",
                                                "  heater: {driver: binary-output, pin: gpio5.6, initial: off}\napps:")
                                + "\n  heating: {app: room-thermostat, sensor: inlet, heater: heater, setpoint: 5 C}\n")
                        .getBytes(UTF_8));
        unit.ok("reload");
        assertThat(board.isHigh(5, 6)).isFalse();
        unit.ok("write", "heating.setpoint", "80");
        slowly().until(() -> board.isHigh(5, 6));
        slowly().until(() -> unit.cli.read("heating.hours") > 0);
        board.run("cp /tmp/before.yaml " + WIRING);
        unit.ok("reload");
    }

    @Test
    @Order(6)
    void sigtermLeavesTheSafeValues() {
        cool();
        unit.signal("TERM");
        unit.platform().awaitExit();
        assertThat(alarm()).isTrue();
        assertThat(pwm()).contains(FULL_DUTY);
    }

    @Test
    @Order(7)
    void safeWorksWithThePlatformDown() {
        board.run("gpioset gpiochip4 5=0 && echo 0 >" + FAN + "duty_cycle && echo 0 >" + FAN + "enable");
        assertThat(alarm()).isFalse();
        assertThat(board.run(BoardUnit.BACKPLANE + " safe")).contains("fan", "alarm");
        assertThat(alarm()).isTrue();
        assertThat(pwm()).contains(FULL_DUTY);
    }

    @Test
    @Order(8)
    void doctorTellsAnOrdinaryUserWhatToJoin() {
        board.run("echo i2c:x:101: >>/etc/group; chgrp i2c /dev/i2c-0; chmod 660 /dev/i2c-0; chmod 666 /dev/gpiochip4");
        Job doctor = board.start("start-stop-daemon -S -c user -x /payload/bin/backplane --"
                + " --home /tmp/user-home doctor --wiring /payload/" + WIRING);
        assertThat(doctor.awaitExit()).as(doctor::output).isEqualTo(1);
        System.out.println(doctor.output());
        assertThat(doctor.output()).contains("sabrelite").doesNotContain("Exception");
        assertThat(doctor.output().lines())
                .anyMatch(line -> line.contains("/dev/i2c-0") && line.matches(".*group '?i2c.*"))
                .anyMatch(line -> line.contains("/dev/gpiochip4")
                        && line.toLowerCase(Locale.ROOT).matches(".*\\bok\\b.*"));
        assertThat(doctor.output())
                .as("the profile's advice on enabling a node that is there")
                .contains("no permission to open /dev/spidev0.0")
                .doesNotContain("stock device tree");
    }

    @Test
    @Order(9)
    void discoverFindsTheChipsWhenAsked() {
        Job discover = board.start(BoardUnit.BACKPLANE + " discover --probe");
        assertThat(discover.awaitExit()).as(discover::output).isZero();
        assertThat(discover.output().lines().filter(line -> line.contains("driver: NAME")))
                .map(line -> line.replaceAll("  # |:.*", ""))
                .containsExactly("i2c0-48", "i2c0-4c", "i2c0-50", "i2c0-52", "i2c0-68", "i2c1-70");
        assertThat(discover.output()).containsPattern("address: 0x48} +# usual for .*tmp105");
    }

    private static void heat() {
        board.set("temp", "temperature", 70_000);
        slowly().until(() -> alarm() && pwm().contains(FULL_DUTY));
    }

    private static void cool() {
        board.set("temp", "temperature", 20_000);
        slowly().until(() -> !alarm() && pwm().contains("enabled") && !pwm().contains(FULL_DUTY));
    }

    private static org.awaitility.core.ConditionFactory slowly() {
        return EmulatedBoard.patiently().atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(500));
    }

    private static boolean alarm() {
        return board.isHigh(5, 5);
    }

    private static String pwm() {
        return board.run("grep -A1 2080000.pwm /sys/kernel/debug/pwm");
    }
}
