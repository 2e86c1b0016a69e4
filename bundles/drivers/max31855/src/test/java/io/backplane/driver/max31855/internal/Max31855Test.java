package io.backplane.driver.max31855.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSpiDevice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No capture of a real chip was found. The codes are the datasheet's examples, and the voltages are NIST's for type K. */
class Max31855Test {
    private static Bench modelled() {
        return Bench.of(new Max31855Driver(), "max31855")
                .model(new Max31855Model())
                .sense("temperature", -100)
                .sense("cold-junction", 25);
    }

    private static Bench scripted(String reply) {
        return Bench.of(new Max31855Driver(), "max31855")
                .wire("bus", new ScriptedSpiDevice().expect("00 00 00 00", reply));
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Max31855Test::modelled);
        assertThat(modelled().set("curve", "type-k").read("temperature")).isCloseTo(-100, within(0.2));
    }

    @ParameterizedTest
    @CsvSource({
        "6400 7F00, 1600, 127",
        "064C 6490, 100.75, 100.5625",
        "0000 1900, 0, 25",
        "FFFC 0000, -0.25, 0",
        "F060 C900, -250, -55"
    })
    void readsTheDatasheetsExamples(String reply, double hot, double cold) {
        Bench bench = scripted(reply);
        assertThat(bench.read("temperature")).isEqualTo(hot);
        assertThat(bench.read("cold-junction")).isEqualTo(cold);
    }

    @ParameterizedTest
    @CsvSource({"7FFD 1901, open", "0001 1902, ground", "0001 1904, supply"})
    void aFaultyThermocoupleIsNamedAndLeavesTheColdJunction(String reply, String cause) {
        Bench bench = scripted(reply);
        assertThatThrownBy(() -> bench.read("temperature")).hasMessageContaining(cause);
        assertThat(bench.read("cold-junction")).isEqualTo(25);
    }

    @ParameterizedTest
    @CsvSource({"-200, -5.891", "-100, -3.554", "100, 4.096", "500, 20.644", "1000, 41.276"})
    void theCurveIsNists(double celsius, double millivolts) {
        assertThat(TypeK.celsius(millivolts / 0.041276, 0)).isCloseTo(celsius, within(0.05));
    }

    @Test
    void quickReadingsDoNotStarveTheConversion() {
        Bench bench = modelled();
        assertThat(bench.read("temperature")).isEqualTo(-100);
        assertThat(bench.sense("temperature", 300).read("temperature")).isEqualTo(300);
        assertThat(bench.sense("temperature", 400).swap().read("temperature")).isEqualTo(400);
    }
}
