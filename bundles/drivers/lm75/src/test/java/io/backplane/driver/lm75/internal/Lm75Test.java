package io.backplane.driver.lm75.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.sim.Simulator.Fault;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Lm75Test {
    private static Bench modelled(String name) {
        return Bench.of(new Lm75Driver(), name).model(new Lm75Model()).sense("temperature", -25.062);
    }

    private static double read(String name, String... transactions) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x48, transactions)) {
            return Bench.of(new Lm75Driver(), name).wire("bus", bus).read("temperature");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lm75", "lm75a", "tmp102", "tmp105"})
    void conforms(String name) {
        // The suite expects one reading throughout, and a cold TMP105 starts in steps of 0.5 °C.
        Conformance.verifyStrictly(() -> modelled(name).sense("temperature", name.equals("tmp105") ? -25.5 : -25.062));
    }

    @ParameterizedTest
    @CsvSource({
        "lm75, 00, 19 FF, 25.5",
        "lm75a, 00, C9 20, -54.875",
        "lm75a, 00, C9 3F, -54.875",
        "tmp102, 60 A0, E7 00, -25",
        "tmp102, 60 B0, 4B 01, 150",
        "tmp105, 60, E6 F0, -25.0625"
    })
    void decodesWithoutWritingToAConfiguredChip(String name, String configuration, String word, double celsius) {
        assertThat(read(name, "w 01 r " + configuration, "w 00 r " + word)).isEqualTo(celsius);
    }

    @Test
    void wakesTheChipAndKeepsItsThermostatSettings() {
        assertThat(read("tmp105", "w 01 r 07", "w 01 66", "w 00 r 19 10")).isEqualTo(25.0625);
        assertThat(read("tmp102", "w 01 r E5 A0", "w 01 64 A0", "w 00 r 19 10")).isEqualTo(25.0625);
    }

    @Test
    void doesNotPublishThePowerOnZero() {
        assertThat(read("lm75", "w 01 r 00", "w 00 r 00 00", "w 03 r 50 00", "w 00 r 19 00"))
                .isEqualTo(25);
        assertThat(read("tmp105", "w 01 r 00", "w 01 60", "w 00 r 00 00", "w 03 r 50 00", "w 00 r 19 10"))
                .isEqualTo(25.0625);
    }

    @ParameterizedTest
    @CsvSource({"lm75, -25.5", "lm75a, -25.125", "tmp102, -25.0625"})
    void theFirstReadingHasTheFullResolution(String name, double celsius) {
        assertThat(modelled(name).read("temperature")).isEqualTo(celsius);
    }

    @Test
    void aColdTmp105AnswersAtOnceAndGetsFinerWithItsNextConversion() {
        Bench bench = modelled("tmp105");
        assertThat(bench.read("temperature")).isEqualTo(-25.5);
        assertThat(bench.time().elapsed()).isLessThan(Duration.ofMillis(10));
        bench.time().sleep(Duration.ofMillis(300));
        assertThat(bench.read("temperature")).isEqualTo(-25.0625);
    }

    @Test
    void aChipThatWasAsleepIsGivenTimeToConvert() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x48, "w 01 r 01", "w 01 60", "w 00 r 19 10")) {
            Bench bench = Bench.of(new Lm75Driver(), "tmp105").wire("bus", bus);
            bench.read("temperature");
            assertThat(bench.time().elapsed()).isGreaterThanOrEqualTo(Duration.ofMillis(300));
        }
    }

    @Test
    void aSwapWaitsForNoConversion() {
        Bench bench = modelled("tmp105");
        bench.read("temperature");
        Duration before = bench.time().elapsed();
        assertThat(bench.swap().sense("temperature", 70).read("temperature")).isEqualTo(70);
        assertThat(bench.time().elapsed()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"ZEROS, 0, SDA is stuck low", "ONES, -0.0625, all ones"})
    void aStuckLineIsAnErrorAndTheTemperatureThatItLooksLikeIsNot(Fault fault, double celsius, String message) {
        Bench bench = modelled("tmp102").sense("temperature", celsius);
        assertThat(bench.read("temperature")).isEqualTo(celsius);
        assertThatThrownBy(() -> bench.fault(fault).read("temperature")).hasMessageContaining(message);
    }

    @Test
    void zeroReadsWithAThermostatThatIsSetToZero() {

        assertThat(read("tmp105", "w 01 r 60", "w 00 r 00 00", "w 03 r 00 00", "w 02 r FE 00"))
                .isZero();
    }

    @Test
    void aByteDumpLacksTheFractionAndSaysSo() {
        assertThatThrownBy(() -> modelled("lm75").replay("00: 19 00 4b 50").read("temperature"))
                .hasMessageContaining("use i2cdump's mode w");
    }

    @Test
    void saysWhichLm75aItIs() {
        assertThat(new Lm75Driver().declare("lm75a").summary())
                .contains("0.125 °C", "For Linux's 9-bit lm75a, use lm75");
    }

    /** The limits of 80 and 75 °C are those in the dumps of groeck/module-tests; the TMP102's is in its extended mode. */
    @ParameterizedTest
    @CsvSource({"lm75, 0200, 04004B005000", "tmp102, 62A0, 64A04B005000", "tmp102, 60B0, 64B025802800"})
    void setsItsThermostat(String name, String configuration, String expected) {
        Bench bench = modelled(name).open();
        byte[] registers = bench.chip().memory("registers", new byte[0]);
        System.arraycopy(HexFormat.of().parseHex(configuration + "1E002000"), 0, registers, 2, 6);
        bench.set("alert-above", "80 °C").set("alert-high", "on").swap().verify();
        assertThat(HexFormat.of().withUpperCase().formatHex(registers, 2, 8)).isEqualTo(expected);
    }

    @Test
    void limitsThatABrownOutTookAreReportedAndSetAgain() {
        Conformance.verifyStrictly(() -> modelled("tmp102").set("alert-above", "0 °C"));
        Bench bench = modelled("lm75")
                .set("alert-above", "-10.5 °C")
                .set("hysteresis", "2 K")
                .verify();
        assertThatThrownBy(bench.powerCycle()::verify).hasMessageContaining("lost its alert limits");
        assertThat(HexFormat.of().formatHex(bench.verify().chip().memory("registers", new byte[0]), 4, 8))
                .isEqualTo("f380f580");
    }
}
