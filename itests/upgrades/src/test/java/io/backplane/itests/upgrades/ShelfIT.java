package io.backplane.itests.upgrades;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.RunningProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A unit installs only the bundles that it uses, and behaves as if it had them all. */
class ShelfIT {
    private static final String BARE = """
            board: sabrelite
            devices:
              inlet: {driver: tmp105, bus: i2c1, address: 0x48}
            """;
    private static final String MORE = BARE + "  air: {driver: SHT3x, bus: i2c1}\n";

    @TempDir
    Path folder;

    private Backplane unit;

    @BeforeEach
    void start() {
        unit = Backplane.in(folder);
        unit.simulate(unit.file("wiring.yaml", BARE), "--dev");
    }

    @AfterEach
    void stop() {
        unit.close();
    }

    /** The framework keeps the jar of each installed bundle open. */
    private String openFiles() {
        return RunningProcess.tool(
                        folder,
                        "sh",
                        "-c",
                        "ls -l /proc/$0/fd/ || true",
                        Long.toString(unit.platform().pid()))
                .out();
    }

    @Test
    void bundlesComeWhenAReloadOrACommandAsks() {
        assertThat(openFiles()).contains("driver-lm75").doesNotContain("driver-sht3x", "modbus", "mqtt");
        unit.file("typo.yaml", MORE.replace("SHT3x", "shtt3x"));
        assertThat(unit.run("check", "typo.yaml").exited(1).text()).contains("did you mean sht3x?");

        unit.file("wiring.yaml", MORE);
        assertThat(unit.ok("reload")).contains("air").doesNotContain("inlet");
        unit.ok("read", "air.humidity");
        assertThat(unit.ok("modbus", "--help")).contains("scan");
        assertThat(openFiles()).contains("driver-sht3x", "modbus").doesNotContain("driver-bme280");

        assertThat(unit.ok("drivers")).contains("bme280", "mqtt");
        assertThat(unit.part("inlet").getInt("swaps") + unit.part("inlet").getInt("failures"))
                .isZero();
    }

    @Test
    void aBundleThatWasReplacedWhileItWaitedDoesNotComeBack() {
        BundleCopy.of("backplane-driver-sht3x").version("0.0.1").writeTo(folder.resolve("older.jar"));
        unit.ok("install", "older.jar", "--probation", "0s", "--allow-downgrade");
        unit.file("wiring.yaml", MORE);
        unit.ok("reload");
        assertThat(unit.part("air").getString("bundle")).endsWith(" 0.0.1");
        assertThat(unit.ok("shell", "lb", "sht3x")).contains("0.0.1").doesNotContain("0.1.0");
    }

    @Test
    void aStoredJarThatIsDamagedWhileItWaitsIsRefused() throws IOException {
        BundleCopy.of("backplane-driver-lm75").version("9.0.0").writeTo(folder.resolve("lm75.jar"));
        unit.ok("install", "lm75.jar", "--probation", "0s");
        unit.stop().succeeded();
        unit.simulate(folder.resolve("wiring.yaml"));
        String digest = RunningProcess.tool(
                        folder,
                        "sha256sum",
                        BundleCopy.shipped("backplane-driver-sht3x").toString())
                .out()
                .substring(0, 64);
        Files.copy(
                BundleCopy.shipped("backplane-driver-bme280"),
                unit.home().resolve("store").resolve(digest),
                StandardCopyOption.REPLACE_EXISTING);

        unit.file("wiring.yaml", MORE);
        assertThat(unit.run("reload").exited(1).err()).contains("the bundle of sht3x does not start");
        assertThat(unit.ok("logs")).contains("its stored file is damaged");
        unit.ok("read", "inlet");
    }

    @Test
    void aLibraryIsNotTakenFromABundleThatWaits() {
        BundleCopy library = BundleCopy.empty("com.example.lib").header("Export-Package", "com.example");
        library.version("1.0.0").writeTo(folder.resolve("lib.jar"));
        BundleCopy.of("backplane-driver-sht3x")
                .version("9.0.0")
                .header("Require-Bundle", "com.example.lib;bundle-version=\"[1,2)\"")
                .writeTo(folder.resolve("user.jar"));
        unit.ok("install", "lib.jar", "--probation", "0s");
        unit.ok("install", "user.jar", "--probation", "0s");
        unit.stop().succeeded();
        unit.simulate(folder.resolve("wiring.yaml"), "--dev", "--web", "0");

        library.version("2.0.0").writeTo(folder.resolve("lib.jar"));
        assertThat(unit.run("install", "lib.jar", "--probation", "0s").exited(1).err())
                .contains("sht3x", "cannot be resolved");
    }

    @Test
    void aUsersBundleThatLooksForDriversFindsThemAll() {
        BundleCopy.empty("com.example.wrapper")
                .header("Import-Package", "io.backplane.driver,org.osgi.framework")
                .writeTo(folder.resolve("wrapper.jar"));
        unit.ok("install", "wrapper.jar", "--probation", "0s");
        assertThat(openFiles()).contains("driver-bme280");
    }
}
