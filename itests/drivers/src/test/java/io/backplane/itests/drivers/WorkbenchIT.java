package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backplane.driver.Driver;
import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Signer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs examples/workbench.yaml, where the platform's claims, swaps and threads meet the motors and the panels. */
class WorkbenchIT {
    @TempDir
    Path folder;

    private Backplane unit;

    @BeforeEach
    void start() {
        unit = Backplane.in(folder).env("HANG", folder.resolve("hang").toString());
        unit.simulate(Backplane.example("workbench.yaml"), "--dev");
    }

    @AfterEach
    void stop() {
        unit.close();
    }

    private double seen(String port) {
        String value = Declared.objects(
                        unit.run("sim", "get", "--json", port).succeeded().json())
                .findFirst()
                .orElseThrow()
                .get("value")
                .toString();
        return value.equals("true") ? 1 : value.equals("false") ? 0 : Double.parseDouble(value);
    }

    @Test
    void everythingWorksThroughASwapAndTheMotorsStopWithoutTheirDrivers() {
        senseAndShow();
        runMotors();

        unit.ok("write", "valve", "100%");
        install(Stream.of(
                        "h-bridge",
                        "time-proportioning",
                        "stepper",
                        "hd44780",
                        "max7219",
                        "st7789",
                        "led-strip",
                        "rotary-encoder")
                .map(module -> copy(module, BundleCopy.of("backplane-driver-" + module))));
        unit.await("the valve to open", () -> unit.read("valve.position") == 100);
        assertThat(List.of(seen("pwm.0"), seen("gpio.17"), seen("gpio.23"))).containsExactly(60.0, 1.0, 1.0);
        assertThat(unit.ok("read", "lcd.line1", "digits", "strip.2")).contains("23.5 °C", "-1.5", "255");
        assertThat(unit.read("knob.count")).isEqualTo(1);
        for (String part : List.of("winch", "heater", "valve", "lcd")) {
            assertThat(unit.part(part).getInt("failures")).as(part).isZero();
        }

        unit.ok("write", "winch.reverse", "on");
        unit.await("the winch to reverse", () -> seen("gpio.24") == 1 && seen("pwm.0") == 60);

        unit.ok("shell", "stop io.backplane.driver.h.bridge");
        unit.ok("shell", "stop io.backplane.driver.time.proportioning");
        unit.await("the motors to stop", () -> seen("pwm.0") == 0 && seen("gpio.17") == 0);
    }

    @Test
    void theMotorsStopWhenTheirStepsHang() {
        install(Stream.of("h-bridge", "time-proportioning")
                .map(name -> copy(
                        name,
                        BundleCopy.of("backplane-driver-" + name)
                                .component(HangingSteps.class, Driver.class, name)
                                .header("Service-Component", "OSGI-INF/" + HangingSteps.class.getName() + ".xml"))));
        runMotors();
        unit.file("hang", "");
        unit.await("the motors to stop", () -> seen("pwm.0") == 0 && seen("gpio.17") == 0);
    }

    private void runMotors() {
        unit.ok("write", "heater", "100%");
        unit.ok("write", "winch", "60%");
        unit.await("the motors to run", () -> seen("pwm.0") == 60 && seen("gpio.17") == 1);
    }

    private void senseAndShow() {
        for (String port : List.of("daylight.light", "tilt.z", "imu.rotation-x", "compass.y")) {
            unit.ok("sim", "set", port, "12.5");
            assertThat(unit.read(port)).as(port).isCloseTo(12.5, within(0.1));
        }
        Stream.of("gpio.5 0", "gpio.6 0", "gpio.5 1", "gpio.6 1")
                .forEach(edge -> unit.ok(("sim set " + edge).split(" ", -1)));
        unit.ok("write", "lcd.line1", "23.5 °C");
        unit.ok("write", "digits", "--", "-1.5");
        unit.ok("write", "strip.2", "255, 0, 0");
        assertThat(seen("strip.brightness")).isEqualTo(100);
    }

    private Path copy(String name, BundleCopy bundle) {
        return bundle.version("99.0.0").writeTo(folder.resolve(name + ".jar"));
    }

    private void install(Stream<Path> jars) {
        Signer.generate(unit, "dev").trusted().pack("next.bpk", jars.toArray());
        unit.ok("install", "next.bpk", "--probation", "100ms");
    }
}
