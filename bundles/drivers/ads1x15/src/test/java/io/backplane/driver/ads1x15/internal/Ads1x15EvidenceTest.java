package io.backplane.driver.ads1x15.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Ads1x15EvidenceTest {
    private static double read(String name, String range, String rate, String configuration, String result) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x48, "w 01 r 85 83", "w 01 r 85 83")) {
            bus.expect(0x48, "w 01 " + configuration, "w 01 r " + configuration, "w 00 r " + result);
            Bench bench = Bench.of(new Ads1x15Driver(), name).wire("bus", bus).set("inputs", "differential");
            return bench.set("range", range).set("rate", rate).read("0-3");
        }
    }

    /** From periph/devices' ads1x15_test.go. */
    @ParameterizedTest
    @CsvSource({"128, 91 03, FF 50, -0.033", "3300, 91 C3, 52 D0, 3.975", "3300, 91 C3, 52 C0, 3.972"})
    void anAds1015ReadsAsInPeriph(String rate, String configuration, String result, double volts) {
        assertThat(read("ads1015", "5 V", rate, configuration, result)).isCloseTo(volts, within(1e-9));
    }

    /** The configurations are those in the tests of gobot's driver. The result is half the range. */
    @ParameterizedTest
    @CsvSource({
        "ads1115, 6.144, 8, 91 03",
        "ads1115, 6.144, 16, 91 23",
        "ads1115, 6.144, 32, 91 43",
        "ads1115, 6.144, 64, 91 63",
        "ads1115, 6.144, 128, 91 83",
        "ads1115, 4.096, 250, 93 A3",
        "ads1115, 1.024, 475, 97 C3",
        "ads1115, 0.256, 860, 9B E3",
        "ads1015, 6.144, 250, 91 23",
        "ads1015, 6.144, 490, 91 43",
        "ads1015, 6.144, 920, 91 63",
        "ads1015, 6.144, 1600, 91 83",
        "ads1015, 0.256, 2400, 9B A3"
    })
    void codesRangesAndRatesAsGobotDoes(String name, double range, String rate, String configuration) {
        assertThat(read(name, range + " V", rate, configuration, "40 00")).isEqualTo(range / 2);
    }
}
