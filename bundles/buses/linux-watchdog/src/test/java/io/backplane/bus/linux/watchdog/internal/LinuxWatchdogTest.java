package io.backplane.bus.linux.watchdog.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.Watchdog;
import io.backplane.driver.Device;
import io.backplane.linux.Abi;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Headers;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LinuxWatchdogTest {
    private final List<String> log = new ArrayList<>();
    private Replica machine;
    private LinuxWatchdog driver;

    @BeforeEach
    void build(@TempDir Path root) {
        machine = new Replica(root) {
            @Override
            public int open(Path file, int flags) {
                log.add("open");
                return open.isEmpty() ? super.open(file, flags) : -Errno.EBUSY;
            }

            @Override
            public int ioctl(int fd, int request, long argument) {
                int seconds = Buffer.at(argument, 4).getInt(0);
                log.add(request == WatchdogNode.WDIOC_KEEPALIVE ? "feed" : "timeout " + seconds);
                return request == WatchdogNode.WDIOC_SETTIMEOUT && seconds > 128 ? -Errno.EINVAL : 0;
            }

            @Override
            public int write(int fd, Buffer data, int length) {
                log.add(data.getString(0, length));
                return length;
            }

            @Override
            public int close(int fd) {
                log.add("close");
                return super.close(fd);
            }
        };
        machine.file("/dev/watchdog", "");
        driver = new LinuxWatchdog(machine.host);
    }

    @Test
    void itRunsThroughASwapAndIsDisarmedOnRelease() {
        machine.start(driver, "timeout=10 s").close();
        Device successor = machine.start(driver, "timeout=10 s");
        ((Watchdog) successor.port("")).feed();
        successor.release("");
        successor.close();
        assertThat(log).containsExactly("open", "timeout 10", "feed", "V", "close");
    }

    @Test
    void doctorSaysThatSystemdHoldsItAndWhichFileDecides() {
        machine.file("/dev/watchdog1", "");
        machine.file("/etc/systemd/system.conf", "[Manager]\n#RuntimeWatchdogSec=20\nRuntimeWatchdogSec=off");
        machine.file("/usr/lib/systemd/system.conf.d/40-rpi-enable-watchdog.conf", "[Manager]\nRuntimeWatchdogSec=1m");
        machine.file("/etc/systemd/system.conf.d/10-early.conf", "[Manager]\nRuntimeWatchdogSec=0");
        assertThat(Replica.examine(driver)).as("while systemd does not run").startsWith("OK");

        machine.file("/run/systemd/system/any", "");
        assertThat(Replica.examine(driver))
                .startsWith("ERROR systemd holds")
                .contains("RuntimeWatchdogSec=1m", "40-rpi-enable-watchdog.conf", "covers Backplane")
                .hasLineCount(1);
        assertThat(Replica.examine(driver, "device=/dev/watchdog1")).startsWith("OK");
        assertThat(log).isEmpty();
        machine.start(driver);
        fails(Kind.BUSY, () -> machine.start(driver), "systemd holds", "covers Backplane");

        machine.file("/etc/systemd/system.conf.d/99-watchdog.conf", "[Manager]\nRuntimeWatchdogSec = off");
        assertThat(Replica.examine(driver)).startsWith("OK").hasLineCount(1);
    }

    @Test
    void aRunningTimerIsAWarningUnlessItIsOurs() throws IOException {
        machine.file("/sys/class/watchdog/watchdog0/state", "active");
        assertThat(Replica.examine(driver)).contains("WARNING", "running already");

        Path descriptors = Files.createDirectories(machine.host.path("/proc/self/fd"));
        Files.createSymbolicLink(descriptors.resolve("9"), machine.host.path("/dev/watchdog"));
        assertThat(Replica.examine(driver)).startsWith("OK").hasLineCount(1);
    }

    @Test
    void anotherNameKeepsItRunningAndAnotherWatchdogDisarmsIt() {
        machine.file("/dev/watchdog0", "");
        machine.file("/dev/watchdog1", "");
        machine.start(driver).close();
        machine.start(driver, "device=/dev/watchdog0").close();
        machine.start(driver, "device=/dev/watchdog1");
        assertThat(log).containsExactly("open", "V", "close", "open");
    }

    @Test
    void aRefusedTimeoutDoesNotLeaveItRunning() {
        fails(Kind.INVALID, () -> machine.start(driver, "timeout=5 min"), "300 s");
        assertThat(log).containsExactly("open", "timeout 300", "V", "close");
    }

    @Test
    void doctorDoesNotStartItAndASecondFeederIsRefused() {
        machine.file("/sys/class/watchdog/watchdog0/nowayout", "1");
        assertThat(Replica.examine(driver)).contains("OK", "nowayout");
        assertThat(log).isEmpty();
        machine.start(driver);
        fails(Kind.BUSY, () -> machine.start(driver), "RuntimeWatchdogSec");
    }

    @Tag("system")
    @ParameterizedTest
    @EnumSource(Abi.class)
    void requestsAgreeWithTheCompiler(Abi abi) throws Exception {
        new Headers(abi, "linux/watchdog.h")
                .constants(WatchdogNode.class, "WDIOC_.*")
                .verify();
    }
}
