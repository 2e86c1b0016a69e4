package io.backplane.driver.adxl345.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.SpiDevice;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import io.backplane.testkit.ScriptedSpiDevice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Outside evidence: the registers and samples of a real chip at rest, in sigrok-dumps' spi/adxl345, and the values of
 * TestADXL345XYZ in hybridgroup/gobot.
 */
class Adxl345Test {
    private static final double G = 9.80665;

    private static Bench chip() {
        return Bench.of(new Adxl345Driver(), "adxl345");
    }

    private static Bench modelled() {
        return chip().model(new Adxl345Model())
                .sense("x", G / 2)
                .sense("y", -G / 4)
                .sense("z", G);
    }

    private static double[] axes(Bench bench) {
        return new double[] {bench.read("x") / G, bench.read("y") / G, bench.read("z") / G};
    }

    @Test
    void conformsOnBothBuses() {
        Conformance.verifyStrictly(Adxl345Test::modelled);
        Conformance.verifyStrictly(() -> modelled().wire("bus", SpiDevice.class));
    }

    @Test
    void theCapturedChipShowsGravityAndIsNotWrittenTo() {
        String burst = "EC" + " 00".repeat(12);
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice()
                .expect("80 00", "E5")
                .expect("DE 00 00 00", "00 00 00")
                .expect(burst, "0A 08 00 00 83 08 D1 FF EB 00 93 FF")
                .expect(burst, "0A 08 00 00 83 08 CF FF E9 00 91 FF")) {
            double[] g = axes(chip().set("range", "2 g").wire("bus", spi));
            assertThat(g).containsExactly(new double[] {-49 / 256.0, 233 / 256.0, -111 / 256.0}, within(1e-9));
            assertThat(Math.hypot(g[0], Math.hypot(g[1], g[2]))).isCloseTo(1, within(0.03));
            assertThat(spi.config().mode()).isEqualTo(3);
        }
    }

    @Test
    void setsUpAColdChipAndDecodesAsGobotDoes() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()
                .expect(
                        0x53,
                        "w 00 r E5",
                        "w 1E r 00 00 00",
                        "w 1E 02",
                        "w 1F FF",
                        "w 20 00",
                        "w 2C 19",
                        "w 31 0B",
                        "w 2D 08",
                        "w 2C r 19 08 00 00 83 0B DA 00 FB FF 64 00")) {
            Bench bench = chip().set("rate", "50 Hz").set("low-power", "on").set("offsets", "0.3", "-0.15", "0");
            assertThat(axes(bench.wire("bus", bus)))
                    .containsExactly(new double[] {0.8515625, -0.01953125, 0.390625}, within(1e-9));
        }
    }

    @Test
    void theFirstReadingWaitsForASampleAlsoAfterAnEarlySwap() {
        assertThat(axes(modelled().set("rate", "6.25 Hz").open().swap()))
                .containsExactly(new double[] {0.5, -0.25, 1}, within(1e-9));
    }

    @Test
    void theZerosOfAChipThatWasResetAreNoReading() {
        Bench bench = modelled().open().powerCycle();
        assertThatThrownBy(() -> bench.read("z")).hasMessageContaining("lost its settings");
        assertThat(bench.swap().read("z")).isEqualTo(G);
    }

    @Test
    void aClippedSampleIsAnError() {
        assertThatThrownBy(() -> modelled().set("range", "2 g").sense("y", -25).read("y"))
                .hasMessageContaining("y is at the end of the range");
        assertThat(modelled().set("range", "4 g").sense("y", -25).read("y")).isCloseTo(-25, within(0.02));
    }

    @Test
    void namesItsSibling() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x53, "w 00 r E6")) {
            assertThatThrownBy(() -> chip().wire("bus", bus).open()).hasMessageContaining("ADXL346");
        }
    }

    @ParameterizedTest
    @CsvSource({"range, 3 g", "rate, 60 Hz", "offsets, 1"})
    void refusesWhatTheChipLacks(String setting, String value) {
        assertThatThrownBy(() -> chip().set(setting, value).ports()).hasMessageStartingWith(setting + ": ");
    }
}
