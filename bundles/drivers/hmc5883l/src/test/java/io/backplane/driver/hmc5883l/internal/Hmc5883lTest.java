package io.backplane.driver.hmc5883l.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Outside evidence: the bytes and results of TestHMC5883LRead in hybridgroup/gobot, and the scales and the order of the
 * axes in Linux's drivers/iio/magnetometer/hmc5843_core.c. No capture of a real chip was found.
 */
class Hmc5883lTest {
    private static Bench chip() {
        return Bench.of(new Hmc5883lDriver(), "hmc5883l");
    }

    private static Bench modelled() {
        return chip().model(new Hmc5883lModel()).sense("x", 20).sense("y", -5).sense("z", 44);
    }

    private static double[] read(String range, String gain, String data) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()
                .expect(0x1E, "w 0A r 48 34 33", "w 00 70 " + gain)
                .expect(0x1E, "w 02 01", "w 09 r 01", "w 03 r 01 02 03 04 05 06")
                .expect(0x1E, "w 02 01", "w 09 r 01", "w 03 r " + data)) {
            Bench bench = chip().set("range", range).wire("bus", bus);
            return new double[] {bench.read("x"), bench.read("y"), bench.read("z")};
        }
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Hmc5883lTest::modelled);
    }

    @Test
    void decodesAsGobotDoesExceptThatAnOverflowIsAnError() {
        assertThat(read("88 µT", "00", "07 FF F8 00 00 00"))
                .containsExactly(new double[] {100 * 2047.0 / 1370, 0, 100 * -2048.0 / 1370}, within(1e-9));
        assertThatThrownBy(() -> read("810 µT", "E0", "FF FF F0 00 00 01"))
                .hasMessageContaining("z is beyond the range");
    }

    @ParameterizedTest
    @CsvSource({
        "88, 00, 7299",
        "130, 20, 9174",
        "190, 40, 12195",
        "250, 60, 15152",
        "400, 80, 22727",
        "470, A0, 25641",
        "560, C0, 30303",
        "810, E0, 43478"
    })
    void scalesAsLinuxDoes(String range, String gain, double tenMillionOverGain) {
        assertThat(read(range, gain, "00 00 00 00 00 01")[1] * 1e5).isCloseTo(tenMillionOverGain, within(0.5));
    }

    @Test
    void aMeasurementAtTheOldGainIsNeverPublished() {
        Bench bench = modelled().set("range", "810 µT");
        assertThat(bench.read("z")).isCloseTo(44, within(0.5));
        assertThat(bench.powerCycle().sense("z", 60).read("z")).isCloseTo(60, within(0.5));
    }

    @Test
    void theSelfTestMeasuresTheChipsOwnField() {
        assertThat(modelled().set("range", "470").set("self-test", "negative").read("x"))
                .isCloseTo(-116, within(0.5));
    }

    @Test
    void namesTheChipThatIsSoldInItsPlace() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x0D, "w 0A r 00 01 01")) {
            assertThatThrownBy(
                            () -> chip().set("address", "0x0D").wire("bus", bus).open())
                    .hasMessageContaining("QMC5883L");
        }
    }
}
