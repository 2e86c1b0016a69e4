package io.backplane.itests.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each way to get Backplane, outside the checkout, for a user who can write to none of it. */
@Tag("system")
class InstallersIT {
    private static final String VERSION = System.getProperty("backplane.version");
    private static final Path DEB =
            Backplane.project().resolve("runtime/packaging/target/backplane_" + VERSION + "_all.deb");
    private static final String NOBODY = "env HOME=/nonexistent setpriv --reuid=nobody --regid=nogroup --clear-groups ";
    private static final String DEMO = " demo --for 3s";
    private static final String NARRATION = "rolled back: release";

    /** What systemd does for a line of the unit, as far as a shell can. */
    private static final String AS_SYSTEMD = """
            unit=/lib/systemd/system/backplane.service
            value() { sed -n "s/^$1=-\\?//p" $unit; }
            export BACKPLANE_CDS=off
            set -a; . "$(value EnvironmentFile)"; eval "$(value Environment)"; set +a
            cd "$(value WorkingDirectory)"; umask "$(value UMask)"
            eval exec setpriv --no-new-privs --reuid="$(value User)" --regid="$(value Group)" --init-groups "$(value %s)"
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void openTheFolder() throws IOException {
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    @Test
    void theArchiveRunsTheDemo() {
        assertThat(Shell.run(
                        folder,
                        "mkdir 'my apps'; tar -xzf \"$1\" -C 'my apps'; chmod -R a-w 'my apps'; " + NOBODY
                                + "'my apps'/backplane-" + VERSION + "/bin/backplane" + DEMO,
                        Backplane.project().resolve("runtime/target/backplane-" + VERSION + ".tar.gz")))
                .contains(NARRATION);
    }

    /** The clone is of the last commit. Its first run builds it, with this build's Maven repository. */
    @Test
    void aCloneRunsTheDemo() {
        assertThat(Shell.run(
                        folder,
                        """
                        git clone --quiet "file://$1" clone
                        MAVEN_OPTS="-XX:TieredStopAtLevel=1 -Dmaven.repo.local=$2" clone/backplane --version
                        chmod -R a-w clone
                        """ + NOBODY + "clone/backplane" + DEMO,
                        Backplane.project(),
                        System.getProperty("backplane.repository")))
                .contains(NARRATION)
                .containsOnlyOnce("Building Backplane");
    }

    @Test
    void lintianFindsNoErrorAndNoWarningInThePackage() {
        Shell.run(folder, "lintian --allow-root --fail-on error,warning \"$1\"", DEB);
    }

    @Test
    void thePackageRunsTheDemoAndTheServiceAndKeepsItsHome() {
        try (Sandbox system = new Sandbox(folder)) {
            system.run("dpkg -i \"$1\"", DEB);
            assertThat(system.run("id -Gn backplane")).contains("gpio", "i2c", "spi", "dialout");
            system.run("test -L /etc/systemd/system/multi-user.target.wants/backplane.service");
            assertThat(system.run("systemd-analyze verify /lib/systemd/system/backplane*"))
                    .doesNotContain("backplane");
            system.run("systemd-analyze security --offline=true --threshold=30 /lib/systemd/system/backplane.service");
            assertThat(system.run(NOBODY + "backplane" + DEMO)).contains(NARRATION);
            assertThat(system.run("! " + NOBODY + "backplane status"))
                    .contains("sudo systemctl start backplane", "join the group backplane");
            String member = NOBODY.replace("--clear-groups", "--groups=backplane");
            assertThat(system.run("! " + member + "backplane doctor")).contains("Use: sudo backplane doctor");
            system.run(member + "touch /var/lib/backplane/drop/copy; rm /var/lib/backplane/drop/copy");

            system.run(
                    """
                    backplane check /etc/backplane/wiring.yaml
                    cp /usr/share/backplane/examples/demo.yaml /etc/backplane/wiring.yaml
                    echo BACKPLANE_RUN=--simulate >>/etc/default/backplane
                    backplane keygen release
                    backplane trust release.pub
                    backplane pack --key release.key -o fix.bpk "$1"
                    """, BundleCopy.of("backplane-driver-lm75").version("0.1.1").writeTo(folder.resolve("fix.jar")));
            try (RunningProcess notifications = system.start("""
                            exec python3 -uc '
                            import socket
                            s = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
                            s.bind("/run/notify")
                            print("bound")
                            while True: print(s.recv(99))'
                            """)) {
                notifications.awaitOutput("bound");
                system.run("chmod 666 /run/notify");
                try (RunningProcess service =
                        system.start("export NOTIFY_SOCKET=/run/notify\n" + AS_SYSTEMD.formatted("ExecStart"))) {
                    notifications.awaitOutput("READY=1\\nWATCHDOG=1'\nb'WATCHDOG=1'");
                    system.run("backplane status --wait 60s; backplane install --probation 0s fix.bpk");
                    assertThat(complete(system, "st")).isEqualTo("status stop");
                    assertThat(complete(system, "sim", "f")).isEqualTo("fault");
                    assertThat(complete(system, "install", "--p")).isEqualTo("--probation");
                    assertThat(complete(system, "read", "inl")).isEqualTo("inlet.temperature");
                    service.signal("KILL");
                    service.awaitExit();
                }
            }
            try (RunningProcess afterStop = system.start(AS_SYSTEMD.formatted("ExecStopPost"))) {
                assertThat(afterStop.awaitExit().succeeded().out()).contains("fan", "100", "alarm");
            }
            assertThat(system.run("find /var/lib/backplane ! -user backplane")).isEmpty();

            system.run("""
                    dpkg-deb -R "$1" next
                    sed -i 's/^Version: .*/&+next/' next/DEBIAN/control
                    dpkg-deb -Znone -b next next.deb
                    dpkg -i next.deb
                    """, DEB);
            try (RunningProcess service = system.start(AS_SYSTEMD.formatted("ExecStart"))) {
                service.awaitOutput("Release 1 is running");
                assertThat(system.run("backplane status --wait 60s --json")).contains("lm75 0.1.1");
            }
            system.run(
                    "dpkg -r backplane; test -d /var/lib/backplane; dpkg -P backplane; test ! -e /var/lib/backplane");
        }
    }

    private static String complete(Sandbox system, Object... words) {
        return system.run("""
                        set +e
                        . /usr/share/bash-completion/completions/backplane
                        COMP_WORDS=(backplane "$@") COMP_CWORD=$#
                        _backplane
                        echo "${COMPREPLY[@]}"
                        """, words).strip();
    }
}
