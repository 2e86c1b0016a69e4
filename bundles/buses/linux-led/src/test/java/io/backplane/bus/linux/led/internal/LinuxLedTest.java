package io.backplane.bus.linux.led.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.driver.Discovery;
import io.backplane.driver.Layout;
import io.backplane.linux.replica.Replica;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinuxLedTest {
    private static final String LED = "/sys/class/leds/green:status/";

    private Replica machine;
    private LinuxLed driver;

    @BeforeEach
    void build(@TempDir Path root) {
        boot(root);
        machine.file(LED + "trigger", "none " + "cpu0 ".repeat(1000) + "[heartbeat] timer");
        machine.file(LED + "brightness", "0");
        machine.file(LED + "max_brightness", "15");
        machine.file("/sys/class/leds/plain/brightness", "255");
    }

    private void boot(Path root) {
        machine = new Replica(root);
        driver = new LinuxLed(machine.host);
    }

    private Led open(String name) {
        return (Led) machine.start(driver, "name=" + name).port(Layout.SOLE);
    }

    @Test
    void aWriteTakesAnLedFromItsTriggerAndALaterProcessGivesItBack() {
        Led led = open("*:status");
        assertThat(led.isOn()).isFalse();
        assertThat(machine.writes).isEmpty();
        led.set(true);
        led.close();
        Led successor = open("*:status");
        successor.set(true);
        assertThat(successor.isOn()).isTrue();
        assertThat(machine.writes).containsExactly("trigger=none", "brightness=15", "brightness=15");

        boot(machine.root);
        open("*:status").release(Layout.SOLE);
        assertThat(machine.writes).containsExactly("brightness=0", "trigger=heartbeat");
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aPercentageIsScaledAndNeverRoundedToDark() {
        Led led = open("green:status");
        led.set(40.0);
        assertThat(led.get()).isEqualTo(40);
        led.set(1.0);
        assertThat(machine.content(LED + "brightness")).isEqualTo("1");
    }

    @Test
    void anLedWithNoTriggerGoesBackToItsBrightnessWhenTheDeviceMovesToAnother() {
        open("plain").set(false);
        open("green:status");
        assertThat(machine.writes).containsExactly("brightness=0", "brightness=255");
    }

    @Test
    void eachLedIsDiscoveredOnceAndAMissingOneIsExplained() {
        assertThat(driver.discover("linux-led", false)).map(Discovery::name).containsExactly("plain", "green:status");
        assertThat(driver.discover("linux-dimmable-led", false)).isEmpty();
        assertThat(Replica.examine(driver, "name=red")).contains("ERROR", "green:status");
    }
}
