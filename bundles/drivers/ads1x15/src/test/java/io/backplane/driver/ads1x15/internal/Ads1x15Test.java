package io.backplane.driver.ads1x15.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Ads1x15Test {
    private static Bench modelled(String name) {
        return Bench.of(new Ads1x15Driver(), name)
                .model(new Ads1x15Model())
                .sense("0", 0.5)
                .sense("1", 1)
                .sense("2", 2)
                .sense("3", 4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ads1115", "ads1015"})
    void conformsAndNeverReturnsThePreviousChannel(String name) {
        Conformance.verifyStrictly(() -> modelled(name));
        assertThat(Stream.of("3", "0", "2", "1").map(modelled(name)::read)).containsExactly(4.0, 0.5, 2.0, 1.0);
    }

    @Test
    void waitsForTheReadyBit() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(
                    0x48, "w 01 r 85 83", "w 01 r 85 83", "w 01 E3 83", "w 01 r 63 83", "w 01 r E3 83", "w 00 r 40 00");
            assertThat(Bench.of(new Ads1x15Driver(), "ads1115").wire("bus", bus).read("2"))
                    .isEqualTo(2.048);
        }
        Bench bench = modelled("ads1115");
        bench.read("0");
        assertThat(bench.time().elapsed()).isBetween(Duration.ofNanos(8_680_000), Duration.ofMillis(10));
    }

    @ParameterizedTest
    @ValueSource(ints = {0xF303, 0x7203})
    void takesOverFromAConversionThatSomeoneElseStarted(int configuration) {
        Bench bench = modelled("ads1115");
        new I2cTarget(bench.wired("bus", I2cBus.class), 0x48, 0, Duration.ofSeconds(1)).writeWord(1, configuration);
        assertThat(bench.read("0")).isEqualTo(0.5);
    }

    @Test
    void measuresNegativeDifferencesInTheNextRange() {
        Bench bench = modelled("ads1115").set("inputs", "differential").set("range", "200 mV");
        assertThat(bench.sense("2-3", -0.01234).read("2-3")).isCloseTo(-0.01234, within(4e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ads1115", "ads1015"})
    void aClippedInputAndAnUnknownRateAreErrors(String name) {
        assertThatThrownBy(() -> modelled(name).sense("0", 5).read("0")).hasMessageContaining("beyond ±4.096 V");
        assertThatThrownBy(modelled(name).set("rate", "200")::ports).hasMessageContaining("128, 250");
    }

    @Test
    void aDumpGivesItsOwnInputInItsOwnRangeAndNoOther() {
        Bench bench = modelled("ads1115").replay("00: 0040 83d5 0080 ff7f");
        assertThat(bench.read("1")).isEqualTo(1.024);
        assertThatThrownBy(() -> bench.read("0")).hasMessageContaining("which was of input 1");
    }

    @ParameterizedTest
    @CsvSource({"0000 8385, converted nothing", "0040 8355, was converting", "ff7f 83d5, range of ±2.048 V"})
    void aDumpThatHoldsNoVoltageSaysSo(String registers, String message) {
        Bench bench = modelled("ads1115").replay("00: " + registers + " 0080 ff7f");
        assertThatThrownBy(() -> bench.read("1")).hasMessageContaining(message);
    }
}
