package io.backplane.itests.board;

import static io.backplane.itests.board.Machine.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Signer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * The package's life on one machine, under systemd and udev. Each start of a JVM is dear, so each test goes on from the
 * one before. The property {@code backplane.earlier} names the built tree of the release to upgrade from; without it,
 * the package is upgraded from itself.
 */
@Tag("debian")
@ExtendWith(UntilFirstFailure.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class DebianPackageIT {
    private static final String OUTSIDER = "HOME=/home/user setpriv --reuid=user --regid=user --clear-groups ";
    private static final String MEMBER = "HOME=/home/user setpriv --reuid=user --regid=user --groups=backplane ";
    private static final String INSTALL = "apt-get -qq -oDpkg::Use-Pty=0 -oDpkg::Options::=--force-confold install"
            + " --reinstall --allow-downgrades ";
    private static final String SIGNAL = "systemctl kill --kill-whom=main backplane --signal=";
    private static final String ALARM = "/run/rig-gpio/sim_gpio5/value";
    private static final String PUMP = "/run/rig-gpio/sim_gpio6/value";
    private static final String DUTY = "/sys/class/pwm/pwmchip0/pwm0/duty_cycle";
    private static final String WATCHDOG = "/sys/class/watchdog/watchdog0/state";
    private static final String FULL = "1000000";
    private static final String SAFE = "[ $(<" + ALARM + ") = 1 -a $(<" + DUTY + ") = " + FULL + " ]";
    private static final String COOL = "[ $(<" + ALARM + ") = 0 -a $(<" + DUTY + ") != " + FULL + " ]";

    private static DebianMachine machine;

    /** Runs for as long as the pump's line stays high. */
    private static Job pumping;

    @BeforeAll
    static void boot(@TempDir Path folder) throws IOException {
        Path payload = Files.createDirectory(folder.resolve("payload"));
        Path earlier = Path.of(
                System.getProperty("backplane.earlier", Backplane.project().toString()));
        Files.copy(packageIn(earlier), payload.resolve("earlier.deb"));
        Files.copy(packageIn(Backplane.project()), payload.resolve("present.deb"));
        Machine.install("debian/wiring.yaml", payload.resolve("wiring.yaml"));
        try (Backplane host = Backplane.in(folder)) {
            Path driver =
                    BundleCopy.of("backplane-driver-lm75").version("99.0.0").writeTo(folder.resolve("lm75.jar"));
            Signer.generate(host, payload.resolve("field").toString())
                    .pack(payload.resolve("driver.bpk").toString(), driver);
        }
        machine = DebianMachine.boot(payload);
    }

    private static Path packageIn(Path tree) throws IOException {
        return Packages.find(tree.resolve("runtime/packaging/target"), name -> name.endsWith("_all.deb"));
    }

    @AfterAll
    static void showTheJournal() throws IOException {
        try (DebianMachine ending = machine) {
            System.out.println(ending.run("journalctl -o short-monotonic -u 'backplane*'"));
        }
    }

    @Test
    @Order(1)
    void anUpgradeKeepsTheSettingsAndStartsAgain() {
        // Making the class archive would take a core for a minute.
        machine.run("""
                install -Dm 644 wiring.yaml /etc/backplane/wiring.yaml
                printf 'BACKPLANE_CDS=off\\nBACKPLANE_OPTS=-Dbackplane.drop.probation=0s\\n' >/etc/default/backplane
                """ + INSTALL + "./earlier.deb");
        assertThat(unit("ActiveState")).isEqualTo("active");
        String before = unit("MainPID");

        machine.run(INSTALL + "./present.deb && cmp wiring.yaml /etc/backplane/wiring.yaml");
        assertThat(unit("ActiveState")).isEqualTo("active");
        assertThat(unit("MainPID")).isNotEqualTo(before);
        assertThat(machine.run("systemctl is-active backplane-holder")).isEqualTo("active");
        watchThePump();
    }

    @Test
    @Order(2)
    void itsOwnUserDrivesTheLoopThroughAnAdapterThatHasOnlySmbus() {
        assertThat(machine.run("i2cdetect -F 0")).containsPattern("\nI2C +no\n");
        assertThat(machine.run("ps -o user:20= -p " + unit("MainPID"))).isEqualTo("backplane");
        assertThat(machine.run("stat -Lc '%G %a' /dev/i2c-0 /dev/gpiochip0 /dev/watchdog0 " + DUTY)
                        .lines())
                .containsExactly("i2c 660", "gpio 660", "backplane 660", "gpio 664");
        assertThat(machine.run(MEMBER + "backplane read inlet")).contains("23.5");
        await(COOL);
        machine.run("i2cset -y 0 0x48 0 0x0046 w");
        await(SAFE);
        machine.run("i2cset -y 0 0x48 0 0x0005 w");
        await(COOL);
    }

    @Test
    @Order(3)
    void aUserOutsideTheGroupIsToldHowToReachTheService() {
        assertThat(refusal(OUTSIDER + "backplane status"))
                .contains("use sudo, or join the group backplane")
                .doesNotContain("backplane run", "systemctl start");
    }

    @Test
    @Order(4)
    void aMemberOfTheGroupDropsAPackage() {
        machine.run("backplane trust field.pub && " + MEMBER + "cp driver.bpk /var/lib/backplane/drop");
        await("grep -qs 'driver.bpk: committed: release 1' /var/lib/backplane/logs/*");
    }

    @Test
    @Order(5)
    void systemdsWatchdogEndsAFrozenPlatform() {
        machine.run(SIGNAL + "STOP");
        awaitSafeValuesAndARestart();
        assertThat(machine.run("journalctl -u backplane")).contains("Failed with result 'watchdog'");
    }

    @Test
    @Order(6)
    void afterAKillTheSafeValuesComeAndTheHardwareWatchdogWaits() {
        machine.run("echo '  guard: {driver: linux-watchdog, timeout: 15 s}' >>/etc/backplane/wiring.yaml"
                + " && systemctl reload backplane");
        await("grep -qx active " + WATCHDOG);
        machine.run(SIGNAL + "KILL");
        awaitSafeValuesAndARestart();
        assertThat(machine.boots()).isOne();
        assertThat(machine.run("cat " + WATCHDOG)).isEqualTo("active");
    }

    @Test
    @Order(7)
    void aStopLeavesTheOutputsSafeAndTheWatchdogDisarmed() {
        stopsCleanly();
        assertThat(machine.run("cat " + WATCHDOG)).isEqualTo("inactive");
    }

    @Test
    @Order(8)
    void withTheServiceDownEachUserIsToldWhatToDo() {
        assertThat(refusal(OUTSIDER + "backplane status")).contains("sudo systemctl start backplane", "join the group");
        assertThat(refusal(MEMBER + "backplane status")).contains("sudo systemctl start backplane");
        assertThat(refusal(MEMBER + "backplane doctor")).hasLineCount(1).endsWith("sudo backplane doctor");
        assertThat(refusal(MEMBER + "backplane safe")).endsWith("sudo backplane safe");
        assertThat(machine.run("backplane doctor")).contains("as backplane", "gpio.5 needs a pull-up resistor");
        assertThat(machine.run("find /var/lib/backplane ! -user backplane ! -name '*.bpk'"))
                .isEmpty();
    }

    @Test
    @Order(9)
    void aStopDuringStartUpIsClean() {
        // The JVM has its signal handlers, and the launcher is not yet ready.
        machine.run("systemctl start --no-block backplane");
        await("grep -qs 'Signal Dispatch' /proc/$(systemctl show -P MainPID backplane)/task/*/comm");
        stopsCleanly();
    }

    @Test
    @Order(10)
    void nothingHasFreedThePumpsLineUntilTheHolderIsStopped() {
        assertThat(pumping.isRunning()).as(pumping::output).isTrue();
        machine.run("systemctl stop backplane-holder.service");
        assertThat(pumping.succeeded()).isEqualTo("fell");
    }

    @Test
    @Order(11)
    void itComesUpAfterARebootAndTheHardwareWatchdogResetsAFrozenPlatform() {
        machine.start("systemctl reboot");
        patiently().until(() -> machine.boots() == 2);
        await("grep -qx active " + WATCHDOG + " && " + COOL + " && systemctl -q is-active backplane");
        assertThat(machine.run("journalctl -b -u backplane")).contains("Release 1 is running");

        machine.run("systemctl disable backplane; sync; " + SIGNAL + "STOP");
        patiently().until(() -> machine.boots() == 3);
        assertThat(machine.run("journalctl -b -1 -u backplane")).doesNotContain("Stopping", "Watchdog timeout");
    }

    @Test
    @Order(12)
    void theHolderOutlastsAnUpgradeUnlessTheOtherVersionLacksIt() {
        String holder = "systemctl show -P MainPID backplane-holder";
        String before = machine.run("systemctl start backplane-holder && " + holder);
        machine.run("dpkg -i earlier.deb");
        boolean known = machine.run("systemctl show -P Wants backplane").contains("backplane-holder");
        assertThat(machine.run(holder)).isEqualTo(known ? before : "0");

        before = machine.run("dpkg -i present.deb >/dev/null && systemctl start backplane-holder && " + holder);
        assertThat(machine.run("dpkg -i present.deb >/dev/null && " + holder)).isEqualTo(before);
    }

    @Test
    @Order(13)
    void aPurgeLeavesOnlyWhatTheAdministratorMade() throws IOException {
        String password = "install -m 640 -g backplane /dev/stdin /etc/backplane/mqtt.password";
        assertThat(Files.readString(Backplane.project().resolve("docs/install.md")))
                .contains(password, "A password file stays");
        machine.run("echo secret | " + password + " && apt-get -qq purge backplane");
        assertThat(machine.run(
                                "find /etc/backplane /etc/default /var/lib -maxdepth 1 -path '*backplane*'; pgrep -u backplane || true")
                        .lines())
                .containsExactly("/etc/backplane", "/etc/backplane/mqtt.password");
    }

    private static void watchThePump() {
        await("[ $(<" + PUMP + ") = 1 ]");
        pumping = machine.start("exec 9<> <(:); while read -r level <" + PUMP
                + " && [ $level = 1 ]; do read -rt 0.1 -u 9; done; echo fell");
    }

    /** It is cool, so only {@code safe} raises the alarm, and only the next run lowers it. */
    private static void awaitSafeValuesAndARestart() {
        await(SAFE);
        await(COOL + " && systemctl -q is-active backplane");
        assertThat(pumping.isRunning()).as("the pump has run throughout").isTrue();
    }

    private static void stopsCleanly() {
        machine.run("systemctl stop backplane && " + SAFE);
        assertThat(unit("ActiveState") + " " + unit("Result")).isEqualTo("inactive success");
    }

    private static String unit(String property) {
        return machine.run("systemctl show -P " + property + " backplane");
    }

    private static void await(String condition) {
        machine.run("until " + condition + "; do [ $SECONDS -lt 400 ] || exit; sleep 1; done");
    }

    private static String refusal(String command) {
        Job job = machine.start(command);
        assertThat(job.awaitExit()).as(job::output).isOne();
        return job.output().strip();
    }
}
