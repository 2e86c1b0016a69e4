package io.backplane.driver.ina219.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Ina219Test {
    private static Bench modelled() {
        return Bench.of(new Ina219Driver(), "ina219")
                .model(new Ina219Model())
                .sense("voltage", 12)
                .sense("current", -0.5);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Ina219Test::modelled);
    }

    @Test
    void threeQuantitiesComeFromOneConversion() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x40, "w 00 r 39 9F", "w FE r 00 00", "w 3E r 00 00");
            bus.expect(0x40, "w 05 10 62", "w 00 39 9B", "w 02 r C4 C0", "w 02 r C4 C2", "w 04 r 28 00");
            Bench bench = Bench.of(new Ina219Driver(), "ina219")
                    .set("shunt", "0.1 ohm")
                    .wire("bus", bus);
            assertThat(bench.read("voltage")).isEqualTo(25.184);
            assertThat(bench.read("current")).isCloseTo(1, within(0.0001));
            assertThat(bench.read("power")).isCloseTo(25.184, within(0.003));
        }
    }

    @Test
    void aBrownOutDoesNotReadAsZeroCurrent() {
        Bench bench = modelled().set("shunt", "10 mohm").open().powerCycle();
        assertThat(bench.read("power")).isCloseTo(-6, within(0.02));
    }

    @ParameterizedTest
    @CsvSource({"1 A, 1.5", "3.2 A, 5", "3.2 A, -5", "3.2003 A, 5"})
    void aCurrentBeyondTheRangeIsAnErrorThatSparesTheVoltage(String range, double amperes) {
        Bench bench = modelled().set("max-current", range).sense("current", amperes);
        assertThatThrownBy(() -> bench.read("current")).hasMessageContaining("beyond the range");
        assertThat(bench.read("voltage")).isEqualTo(12);
    }

    @ParameterizedTest
    @CsvSource({"100 mA, overflows the chip's calibration; use at least 0.2050 A", "4 A, up to 3.200 A"})
    void refusesACalibrationThatCannotWork(String range, String message) {
        assertThatThrownBy(modelled().set("max-current", range)::ports).hasMessageContaining(message);
    }

    @Test
    void takesTheLargestCurrentThatItSuggests() {
        assertThatThrownBy(modelled().set("shunt", "0.12 ohm").set("max-current", "3 A")::ports)
                .hasMessageContaining("up to 2.667 A");
        assertThat(modelled()
                        .set("shunt", "0.12 ohm")
                        .set("max-current", "2.667 A")
                        .read("current"))
                .isCloseTo(-0.5, within(0.001));
    }

    @Test
    void noVoltageAndNoCurrentAreReadings() {
        Bench bench = modelled().sense("voltage", 0).sense("current", 0);
        assertThat(bench.read("voltage")).isZero();
        assertThat(bench.read("current")).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "w FE r 54 49~w FF r 22 60, an INA226",
        "w FE r 54 49~w FF r 22 70, an INA260",
        "w FE r 54 49~w FF r 32 20, an INA3221",
        "w FE r 00 00~w 3E r 54 49~w 3F r 22 81, an INA228"
    })
    void namesASiblingBeforeWritingToIt(String transactions, String sibling) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x40, "w 00 r 41 27")) {
            bus.expect(0x40, transactions.split("~", -1));
            assertThatThrownBy(Bench.of(new Ina219Driver(), "ina219").wire("bus", bus)::open)
                    .hasMessageContaining("it is " + sibling + " and no INA219");
        }
    }

    @ParameterizedTest
    @CsvSource({"e803, 0.1", "18fc, -0.1"})
    void anUncalibratedDumpGivesTheCurrentThroughTheShunt(String shunt, double amperes) {
        Bench bench = modelled().replay("00: 9f39 " + shunt + " c05d 0000 0000 0000");
        assertThat(bench.read("current")).isCloseTo(amperes, within(0.0002));
        assertThat(bench.read("voltage")).isEqualTo(12);
    }

    @ParameterizedTest
    @CsvSource({"9839 e803, was not measuring", "9f21 a00f, beyond the range"})
    void aDumpThatHoldsNoCurrentSaysSo(String registers, String message) {
        Bench bench = modelled().replay("00: " + registers + " c25d 0000 0000 0000");
        assertThatThrownBy(() -> bench.read("current")).hasMessageContaining(message);
    }
}
