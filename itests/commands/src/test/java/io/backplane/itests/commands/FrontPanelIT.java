package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The parts with no bus of their own and both applications, on the simulator of the distribution. */
class FrontPanelIT {
    @TempDir
    static Path folder;

    private static Backplane unit;

    @BeforeAll
    static void start() {
        unit = Backplane.in(folder);
        unit.simulate(Backplane.example("front-panel.yaml"), "--dev");
    }

    @AfterAll
    static void stop() {
        unit.close();
    }

    @Test
    void aValueSetOnAPartAppearsOnThePortBelowIt() {
        unit.ok("sim", "set", "supply", "6");
        assertThat(unit.read("adc.1")).isCloseTo(0.825, within(1e-9));
        unit.ok("sim", "set", "adc.1", "3.3");
        assertThat(unit.read("supply")).isCloseTo(24, within(1e-9));
        assertThat(unit.read("door")).isZero();
        unit.ok("sim", "set", "door", "on");
        unit.await("the debounced door opens", () -> unit.read("door") == 1);
    }

    @Test
    void aThermistorWithABrokenWireMeansFullSpeedAndAlarm() {
        unit.ok("sim", "set", "adc.0", "3.3");
        unit.await("the alarm rises", () -> unit.read("alarm") == 1);
        assertThat(unit.read("fan")).isEqualTo(100);
        assertThat(unit.run("status").text()).contains("the thermistor is open");
        unit.await("the tachometer follows", () -> Math.abs(unit.read("tach") - 3000) < 1);
        unit.ok("sim", "release", "adc.0");
        unit.await("the alarm ends", () -> unit.read("alarm") == 0);
    }

    @Tag("system")
    @ParameterizedTest
    @ValueSource(
            strings = {"bus-simulator", "app-fan-controller", "app-status-display", "driver-tachometer", "driver-oled"})
    void aSwapLeavesTheFanAsItIs(String bundle) {
        // With no error, the speed is the integral alone and stands still.
        unit.ok("sim", "set", "sink", "30");
        unit.await("the tachometer follows", () -> Math.abs(unit.read("tach") - 30 * unit.read("fan")) < 1);
        double speed = unit.read("fan");
        Path jar = BundleCopy.of("backplane-" + bundle).version("0.1.1").writeTo(folder.resolve(bundle + ".jar"));
        unit.ok("install", jar.toString(), "--probation", "300ms");
        assertThat(unit.read("fan")).isEqualTo(speed).isLessThan(100);
        assertThat(unit.read("tach")).isCloseTo(30 * speed, within(1.0));
        assertThat(unit.read("alarm")).isZero();
        unit.ok("status");
    }
}
