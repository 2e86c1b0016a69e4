package io.backplane.driver.scd4x.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.port.WritablePort;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** The script is a real SCD41's traffic, as recorded in periph/devices, scd4x/scd4x_test.go. */
class Scd4xTest {
    private static final Duration START = Duration.ofSeconds(8);

    private static Bench modelled() {
        return Bench.of(new Scd4xDriver(), "scd4x")
                .model(new Scd4xModel())
                .sense("co2", 800)
                .sense("temperature", 25)
                .sense("humidity", 40);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(() -> modelled().set("altitude", "300 m").readyAfter(Duration.ofSeconds(22)));
    }

    @Test
    void setsUpAndReadsARealChip() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x62, "w E4 B8", "r 80 00 A2", "w 3F 86");
            bus.expect(0x62, "w 24 16 00 00 81", "w 24 27 06 44 22", "w 24 1D 05 DA 29", "w 21 B1");
            bus.expect(
                    0x62, "w E4 B8", "r 80 00 A2", "w E4 B8", "r 80 06 04", "w EC 05", "r 02 2C A3 67 0D 36 4D 08 F1");
            Bench bench = Bench.of(new Scd4xDriver(), "scd4x").wire("bus", bus);
            bench.set("self-calibration", "off").set("altitude", "1604 m").set("self-heating", "4 K");
            bench.step().step().step();
            assertThatThrownBy(() -> bench.read("co2")).hasMessageContaining("no result yet");
            assertThat(bench.step().read("co2")).isEqualTo(556);
            assertThat(bench.read("temperature")).isCloseTo(25.446, within(0.001));
            assertThat(bench.read("humidity")).isCloseTo(30.091, within(0.001));
        }
    }

    @Test
    void aSwapKeepsTheChipRunningUnlessASettingChanged() {
        Bench bench = modelled().run(START);
        assertThat(bench.swap().step().read("co2")).isEqualTo(800);
        bench.set("low-power", "on").swap().run(Duration.ofSeconds(25));
        assertThatThrownBy(() -> bench.read("co2")).hasMessageContaining("no result yet");
        assertThat(bench.run(START).read("co2")).isEqualTo(800);
    }

    @Test
    void aChipThatLostPowerGoesStaleAndIsStartedAgain() {
        Bench bench = modelled().run(START).powerCycle().sense("co2", 1500).run(Duration.ofSeconds(13));
        assertThatThrownBy(() -> bench.read("co2")).hasMessageContaining("no result yet");
        assertThat(bench.run(START).read("co2")).isEqualTo(1500);
    }

    @Test
    void measuresAgainAfterACalibration() {
        Bench bench = modelled().set("reference", "420 ppm");
        WritablePort calibrate = bench.port("calibrate", WritablePort.class);
        assertThatThrownBy(() -> calibrate.write(true)).hasMessageContaining("3 min first");
        bench.run(START);
        long before = bench.bytes();
        calibrate.write(true);
        assertThat(bench.bytes() - before)
                .as("a stop, the command with its word, and the reply")
                .isEqualTo(3 + 6 + 4);
        assertThat(bench.sense("co2", 420).run(START).read("co2")).isEqualTo(420);
    }
}
