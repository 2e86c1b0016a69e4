package io.backplane.itests.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.CanFrame;
import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Result;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** hwmon, LEDs and CAN on Debian's kernel, against lm-sensors and can-utils. The platform does not run as root. */
@Tag("board")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KernelDriversIT {
    private static final String WIRING = """
            board: none
            timeouts: {call: 30 s, open: 60 s}
            devices:
              i2c:     {driver: linux-i2c, device: /dev/i2c-0}
              inlet:   {driver: linux-hwmon, name: lm75, controller: "*-0049"}
              fans:    {driver: linux-hwmon, name: max31790, inputs: [fan1], outputs: [pwm1]}
              guarded: {driver: linux-hwmon, name: max31790, outputs: [pwm2], safe: 100%}
              lamp:    {driver: linux-led, name: lamp}
              glow:    {driver: linux-dimmable-led, name: glow}
              vcan0:   {driver: linux-can, device: vcan0, filters: ["7F0~7F0"]}
              ec:
                driver: can-device
                bus: vcan0
                stale-after: 10 s
                every: 1 s
                signals:
                  speed:  {receive: 0x181, bits: 16, scale: 0.5, unit: rpm}
                  demand: {send: 0x201, bits: 8, full: 200, length: 1, initial: 30%, safe: 100%}
            apps:
              first:  {app: curve, sensor: inlet, output: fans.pwm1, points: [[30 C, 20%], [70 C, 60%]], interval: 1 s}
              second: {app: curve, sensor: inlet, output: guarded, points: [[30 C, 20%], [70 C, 60%]], interval: 1 s}
            """;

    /** Makes two LEDs, of which one blinks, puts two fans in automatic mode, and has the package's udev rules hand them over. */
    private static final String SET_UP = """
            set -e
            modprobe -a uleds ledtrig-timer
            { printf lamp; head -c 60 /dev/zero; printf '\\377\\0\\0\\0'; } >/tmp/led
            exec 3<>/dev/uleds 4<>/dev/uleds
            dd if=/tmp/led bs=68 status=none >&3
            sed s/lamp/glow/ /tmp/led | dd bs=68 iflag=fullblock status=none >&4
            echo timer >/sys/class/leds/lamp/trigger
            ln -s /sys/bus/i2c/devices/0-002f/hwmon/hwmon* /tmp/fans
            echo 2 >/tmp/fans/pwm1_enable
            echo 2 >/tmp/fans/pwm2_enable
            groupadd backplane
            udevadm control --reload
            udevadm trigger --settle -s hwmon -s leds
            echo prepared
            sleep infinity
            """;

    private static final String AS_USER = "BACKPLANE_CDS=off setpriv --reuid=user --regid=backplane --groups=i2c ";
    private static final String NODE = "cangen vcan0 -I 181 -L 2 -D B80B -g 500 -i & echo $! >/tmp/node; wait";
    private static final String TRIGGER = "grep -o '\\[.*]' /sys/class/leds/lamp/trigger";
    private static final List<String> FRAMES = List.of(
            "123#DEADBEEF", "123#", "123#R2", "1F334123#1122334455667788", "123##1AA", "123##3" + "5A".repeat(21));

    @TempDir
    static Path folder;

    private static DebianMachine machine;
    private static Backplane cli;
    private static Relay relay;
    private static Job platform;

    @BeforeAll
    static void boot() throws IOException {
        machine = DebianMachine.boot(Backplane.distribution());
        machine.put("/tmp/wiring.yaml", WIRING.getBytes(UTF_8));
        machine.put(
                "/etc/udev/rules.d/60-backplane.rules",
                Files.readAllBytes(Backplane.project()
                        .resolve("runtime/packaging/src/files/lib/udev/rules.d/60-backplane.rules")));
        machine.start(SET_UP).awaitOutput("prepared");
        machine.start(NODE);
        platform = machine.start(AS_USER + "sh -c 'echo $$ >/tmp/pid; exec " + BoardUnit.BACKPLANE
                + " run --dev --wiring /tmp/wiring.yaml'");
        cli = Backplane.in(folder);
        relay = new Relay(
                Files.createDirectories(cli.home()).resolve("backplane.sock"), machine, "/tmp/home/backplane.sock");
        machine.run("until [ -S /tmp/home/backplane.sock ]; do sleep 2; [ -d /proc/$(cat /tmp/pid) ] || exit 1; done");
        ok("status", "--wait", "300s");
    }

    @AfterAll
    static void halt() throws Exception {
        System.out.println(platform == null ? "" : platform.output());
        for (AutoCloseable open : Stream.<AutoCloseable>of(cli, relay, machine)
                .filter(Objects::nonNull)
                .toList()) {
            open.close();
        }
    }

    private static Result run(String... args) {
        return end(cli.launch(args));
    }

    private static Result end(RunningProcess command) {
        Machine.patiently().until(() -> !command.isAlive());
        return command.awaitExit();
    }

    private static String ok(String... args) {
        return run(args).succeeded().out().strip();
    }

    private static double read(String port) {
        return Result.parse(ok("read", "--json", port))
                .asJsonArray()
                .getJsonObject(0)
                .getJsonNumber("value")
                .doubleValue();
    }

    private static void eventually(Supplier<String> question, String answer) {
        Machine.patiently()
                .atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> assertThat(question.get()).contains(answer));
    }

    /** Returns a fan's mode, and the duty in the chip's own register. */
    private static String fan(int number) {
        return machine.run("echo $(cat /tmp/fans/pwm%d_enable) $(( $(i2cget -f -y 0 0x2f %d w) & 255 ))."
                        .formatted(number, 0x3E + 2 * number))
                .strip();
    }

    private static void swap(String artifact) {
        Path jar = BundleCopy.of("backplane-" + artifact).version("99.0.0").writeTo(folder.resolve(artifact + ".jar"));
        ok("install", jar.toString(), "--probation", "0s");
    }

    private static double sensors(String chip, String input) {
        return Double.parseDouble(
                machine.run("sensors -u '" + chip + "-*' 2>/dev/null | awk '/" + input + "_input/ {print $2}'")
                        .strip());
    }

    @Test
    void readingsAgreeWithSensors() {
        assertThat(read("inlet")).isEqualTo(sensors("lm75", "temp1")).isIn(23.5, 70.0);
        assertThat(read("fans.fan1")).isEqualTo(sensors("max31790", "fan1")).isEqualTo(1500);
    }

    @Test
    void theKernelsChipsAreDiscoveredAndSuggested() {
        assertThat(ok("discover"))
                .contains("linux-hwmon, name: lm75, inputs: temp1", "outputs: [pwm1, pwm2,", "linux-led, name: lamp")
                .contains("linux-iio, name: ads1015, channels: 4", "linux-can, device: vcan0");
        assertThat(run("i2c", "transfer", "i2c", "r1@0x49").text())
                .contains("{driver: linux-hwmon, name: lm75, controller: '*-0049', inputs: [temp1]}");
        assertThat(run("i2c", "transfer", "i2c", "r1@0x4b").text())
                .contains("{driver: linux-iio, controller: '*-004b'");
    }

    @Test
    void aLoopDrivesTheFanThroughAResetOfItsModeAndASwap() {
        eventually(() -> fan(1), "1 51.");
        machine.run("i2cset -f -y 0 0x49 0 0x0046 w");
        eventually(() -> fan(1), "1 153.");
        machine.run("echo 2 >/tmp/fans/pwm1_enable");
        eventually(() -> fan(1), "1 153.");
        swap("bus-linux-hwmon");
        assertThat(fan(1)).isEqualTo("1 153.");
    }

    @Test
    void framesCrossToCandumpAndFromCansend() {
        Job theirs = machine.start(
                "candump -L -n 6 vcan0,123:7FF & until grep -q 123 /proc/net/can/rcvlist_fil; do sleep 1; done; echo ready; wait");
        theirs.awaitOutput("ready");
        FRAMES.forEach(frame -> ok("can", "send", "vcan0", frame));
        assertThat(theirs.succeeded()
                        .lines()
                        .skip(1)
                        .map(line -> CanFrame.parse(line.split(" ", -1)[2]).toString()))
                .containsExactlyElementsOf(FRAMES.stream()
                        .map(frame -> CanFrame.parse(frame).toString())
                        .toList());

        RunningProcess ours = cli.launch("can", "dump", "vcan0,123:7FF,7F0:7F0,181:7FF");
        eventually(ours::output, "181");
        String shown = machine.run(
                "candump -n 6 vcan0,123:7FF & until grep -q 123 /proc/net/can/rcvlist_fil; do sleep 1; done;"
                        + " for frame in 7F1#00 " + String.join(" ", FRAMES) + "; do cansend vcan0 $frame; done; wait");
        eventually(ours::output, "[24]");
        // Once candump has seen an extended identifier, it indents the others.
        assertThat(ours.output().lines().filter(line -> !line.contains(" 181 ")).map(String::strip))
                .hasSize(FRAMES.size())
                .containsExactlyElementsOf(shown.replaceAll("vcan0 +", "vcan0  ")
                        .lines()
                        .map(String::strip)
                        .toList());
        ours.close();
    }

    @Test
    void aNodeIsReadAndDrivenThroughSwapsOnOneSocket() {
        assertThat(read("ec.speed")).isEqualTo(1500);
        ok("write", "ec.demand", "75%");
        String before = canSockets();
        swap("bus-linux-can");
        swap("driver-can-device");
        assertThat(canSockets()).isEqualTo(before).matches("0*[1-9a-f][0-9a-f]*");
        assertThat(machine.run("candump -L -n 1 vcan0,201:7FF")).contains("201#96");
        assertThat(read("ec.speed")).isEqualTo(1500);
        assertThat(ok("status", "--json")).doesNotContainPattern("\"failures\":[1-9]");
    }

    /** Returns how the kernel knows the sockets that have asked for error frames, which only the platform's has. */
    private static String canSockets() {
        return machine.run("awk '$1 == \"vcan0\" {print $5}' /proc/net/can/rcvlist_err")
                .strip();
    }

    @Test
    @Order(Order.DEFAULT + 1)
    void theBusShowsItsStateAndComesBackByItself() {
        machine.run("cansend vcan0 20000004#0020000000000000");
        eventually(() -> ok("read", "vcan0.state"), "passive");
        machine.run("kill $(cat /tmp/node); ip link set vcan0 down");
        eventually(() -> ok("read", "vcan0.state"), "down");
        assertThat(run("can", "send", "vcan0", "123#").text()).contains("ip link set vcan0 up");
        eventually(() -> run("read", "ec.speed").text(), "no frame 0x181");
        machine.run("ip link set vcan0 up");
        eventually(() -> ok("read", "vcan0.state"), "active");

        machine.run("ip link delete vcan0");
        eventually(() -> run("status").text(), "failed");
        machine.run("ip link add vcan0 up type vcan");
        machine.start(NODE);
        eventually(() -> run("read", "ec.speed").text(), "1500");
    }

    @Test
    @Order(Order.DEFAULT + 2)
    void safeHandsBackWhatAKilledPlatformHadTakenUnlessItHasASafeValue() {
        ok("write", "lamp", "on");
        assertThat(machine.run(TRIGGER + "; cat /sys/class/leds/lamp/brightness")
                        .lines())
                .containsExactly("[none]", "255");
        ok("write", "glow", "40%");
        assertThat(machine.run("cat /sys/class/leds/glow/brightness").strip()).isEqualTo("102");
        machine.run("kill -KILL $(cat /tmp/pid)");
        platform.awaitExit();
        assertThat(List.of(fan(1), fan(2))).allMatch(state -> state.matches("1 (51|153)\\."));

        Job last = machine.start("candump -L -n 1 vcan0,201:7FF");
        assertThat(machine.run(AS_USER + BoardUnit.BACKPLANE + " safe")).containsPattern("fans.pwm1 +handed back");
        assertThat(fan(1)).startsWith("2 ");
        assertThat(fan(2)).isEqualTo("1 255.");
        assertThat(machine.run(TRIGGER)).contains("[timer]");
        assertThat(last.succeeded()).contains("201#C8");
    }
}
