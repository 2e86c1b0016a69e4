package io.backplane.driver.bme680.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.SpiDevice;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The trimming is a real chip's, and the raw values and results are those in the tests of pimoroni/bme680-python, which
 * uses Bosch's integer formulas.
 */
class Bme680Test {
    private final ScriptedI2cBus bus = new ScriptedI2cBus();

    private static Bench modelled(String name) {
        return Bench.of(new Bme680Driver(), name)
                .model(new Bme680Model())
                .sense("temperature", -5)
                .sense("pressure", 95_000)
                .sense("humidity", 61)
                .sense("gas", 80_000);
    }

    private Bench scripted(String name) {
        bus.expect(0x76, "w D0 r 61", name.equals("bme680") ? "w F0 r 00" : "w F0 r 01");
        bus.expect(0x76, "w 8A r 6567 03 00 418F EDD6 58 00 8E1C 7FFF 2E 1E 0000 97F3 B5F6 1E");
        bus.expect(0x76, "w E1 r 40 54 2A 00 2D 14 78 9C B965 4E9F E2 12", "w 00 r 30 00 10 00 00");
        return Bench.of(new Bme680Driver(), name).wire("bus", bus);
    }

    @Test
    void conformsOnBothBuses() {
        Conformance.verifyStrictly(() -> modelled("bme680"));
        Conformance.verifyStrictly(() -> modelled("bme688").wire("bus", SpiDevice.class));
        Bench bench = modelled("bme688").wire("bus", SpiDevice.class);
        assertThat(bench.read("pressure")).isCloseTo(95_000, within(0.5));
        assertThat(bench.read("gas")).isCloseTo(80_000, within(100.0));
    }

    @Test
    void measuresWithoutHeating() {
        Bench bench = scripted("bme680").set("filter", "3").set("humidity-oversampling", "16");
        bus.expect(
                0x76,
                "w 71 00",
                "w 72 05",
                "w 75 r 00",
                "w 75 08",
                "w 74 4D",
                "w 1D r 80 00 564CD0 7A5F80 4A4B 000000 0000 0000");
        assertThat(bench.read("temperature")).isCloseTo(26.69, within(0.01));
        assertThat(bench.read("pressure")).isCloseTo(98_712, within(5.0));
        assertThat(bench.read("humidity")).isCloseTo(42.402, within(0.05));
        // The filter's register is not written again, which would empty it.
        bus.expect(
                0x76, "w 71 00", "w 72 05", "w 75 r 08", "w 74 4D", "w 1D r 80 00 564CD0 7A5F80 4A4B 000000 0000 0000");
        bench.read("temperature");
        bus.close();
    }

    /** Bosch's integer formula gives the heater's code 0x6A for this trimming, 320 °C and 25 °C. */
    @ParameterizedTest
    @CsvSource({"bme680, 10, 0030 0000, 12946860", "bme688, 20, 0000 0030, 102400000"})
    void heatsForGas(String name, String run, String words, double ohms) {
        Bench bench = scripted(name);
        bus.expect(0x76, "w 5A 6A", "w 64 65", "w 70 00", "w 71 " + run, "w 72 01", "w 75 r 00", "w 74 4D");
        bus.expect(0x76, "w 1D r 80 00 564CD0 7A5F80 4A4B 000000 " + words);
        assertThat(bench.read("gas")).isCloseTo(ohms, within(2.0));
        bus.close();
    }

    @Test
    void aColdPlateIsAnError() {
        assertThatThrownBy(() -> modelled("bme680").set("heater-time", "10 ms").read("gas"))
                .hasMessageContaining("raise heater-time");
    }

    @ParameterizedTest
    @CsvSource({"60, 00, bme280", "61, 01, bme688"})
    void namesASibling(String id, String variant, String name) {
        bus.expect(0x76, "w D0 r " + id, "w F0 r " + variant);
        assertThatThrownBy(Bench.of(new Bme680Driver(), "bme680").wire("bus", bus)::open)
                .hasMessageContaining("use driver: " + name);
    }
}
