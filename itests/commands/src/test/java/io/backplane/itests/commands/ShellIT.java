package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.RunningProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The standard OSGi ways of changing bundles, and changes to the console itself, under the running fan rig. */
@Tag("system")
class ShellIT {
    @TempDir
    Path folder;

    private Backplane unit;

    @BeforeEach
    void start() {
        unit = Backplane.in(folder);
        unit.simulate(Backplane.example("emulated-board.yaml"), "--dev");
    }

    @AfterEach
    void stop() {
        unit.close();
    }

    @Test
    void updatesStopsStartsAndUninstallsADriver() {
        Matcher listed =
                Pattern.compile("(\\d+)\\|Active.*backplane-driver-lm75").matcher(unit.ok("shell", "lb"));
        assertThat(listed.find()).isTrue();
        String id = listed.group(1);
        BundleCopy.of("backplane-driver-lm75").version("9.0.0").writeTo(folder.resolve("lm75.jar"));

        RunningProcess shell = unit.launch("shell");
        shell.type("update " + id + " lm75.jar");
        unit.await(
                "the new driver", () -> unit.part("inlet").getString("bundle").endsWith("9.0.0"));
        shell.type("stop lm75");
        unit.await("the sensor to fail", () -> unit.state("inlet").equals("failed"));
        assertThat(unit.run("read", "inlet").exited(1).err()).contains("lm75", "stopped");
        shell.type("start io.backplane.driver.lm75");
        unit.ok("status", "--wait", "60s");
        shell.type("uninstall " + id);
        shell.type("lb");
        assertThat(shell.awaitExit().succeeded().out())
                .contains("backplane-core")
                .doesNotContain("lm75");
        unit.ok("watch", "fan", "--when", "100%", "--timeout", "60s");

        assertThat(unit.run("shell", "frobnicate").exited(1).err())
                .contains("frobnicate")
                .hasLineCount(1);
    }

    @Test
    void aChangeThatFailsSaysWhyAndExitsWith1() {
        unit.file("text.jar", "This is no jar.");
        Map.of(
                        "update lm75 absent.jar", "No such file",
                        "update lm75 text.jar", "zip",
                        "install absent.jar", "No such file",
                        "install text.jar", "zip",
                        "start 999", "999")
                .forEach((line, cause) -> assertThat(
                                unit.run("shell", line).exited(1).err())
                        .contains(cause)
                        .doesNotContain("\tat "));
        BundleCopy.empty("com.example.empty").writeTo(folder.resolve("empty.jar"));
        assertThat(unit.ok("shell", "install", "empty.jar")).startsWith("Bundle ID");
        assertThat(unit.state("inlet")).isEqualTo("up");
    }

    @Test
    void namesABundleWithAHyphenAndTakesBareCommandsAndOptions() {
        BundleCopy.empty("com.example.my-sensor").writeTo(folder.resolve("mine.jar"));
        unit.ok("shell", "install", "mine.jar");
        unit.ok("shell", "resolve");
        assertThat(unit.ok("shell", "lb", "-s", "example")).containsPattern("Resolved.*com.example.my-sensor");
        unit.ok("shell", "start", "my-sensor");
        unit.ok("shell", "stop", "com.example.my-sensor");
        unit.ok("shell", "uninstall", "my-sensor");
        assertThat(unit.ok("shell", "refresh")).isEmpty();
        for (String bare : List.of("start", "stop", "update", "uninstall", "install", "inspect")) {
            assertThat(unit.run("shell", bare).text()).as(bare).doesNotContain("Exception");
        }
        assertThat(unit.ok("shell", "lb")).doesNotContain("my-sensor");
        unit.ok("status");
    }

    @Test
    void aCoreThatIsStoppedOrRefreshedRestartsThePlatform() {
        for (String verb : List.of("stop", "refresh")) {
            int before = starts();
            unit.run("shell", verb, "core");
            unit.await("the restart", () -> starts() > before);
            unit.ok("status", "--wait", "60s");
            assertThat(unit.platform().output()).contains("The shell runs: " + verb + " core", "core has been stopped");
        }
    }

    private int starts() {
        return unit.platform().output().split("is running in", -1).length;
    }

    @Test
    void theConsoleIsReplacedUnderTheCommandsThatItServes() {
        RunningProcess shell = unit.launch("shell");
        RunningProcess watch = unit.launch("watch", "inlet", "--interval", "100ms");
        watch.awaitOutput("°C");
        BundleCopy.of("backplane-service-console").version("9.0.0").writeTo(folder.resolve("console.jar"));

        shell.type("update console console.jar");
        shell.type("refresh console");
        shell.type("lb console");
        shell.awaitOutput("9.0.0");
        shell.awaitExit().succeeded();

        BundleCopy.of("backplane-service-console").version("9.0.1").writeTo(folder.resolve("later.jar"));
        assertThat(unit.ok("install", "later.jar", "--probation", "0s")).contains("No restart is needed", "committed");
        assertThat(unit.ok("shell", "lb", "console")).contains("9.0.1").doesNotContain("9.0.0");

        unit.ok("sim", "set", "inlet", "70");
        watch.awaitOutput("70 °C");
    }

    @Test
    void anUpgradeThatRestartsTheFrameworkEndsOtherCommands() {
        RunningProcess watch = unit.launch("watch", "inlet");
        watch.awaitOutput("°C");
        BundleCopy.of("backplane-core").version("9.0.0").writeTo(folder.resolve("core.jar"));

        assertThat(unit.ok("install", "core.jar", "--probation", "0s")).contains("restart", "committed");

        assertThat(watch.awaitExit().exited(1).err()).contains("The platform stopped");
    }
}
