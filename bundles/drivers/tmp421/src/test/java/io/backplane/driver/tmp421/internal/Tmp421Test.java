package io.backplane.driver.tmp421.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Tmp421Test {
    private static double read(String port, String... transactions) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x4C, transactions)) {
            return Bench.of(new Tmp421Driver(), "tmp421").wire("bus", bus).read(port);
        }
    }

    private static Bench modelled(String name) {
        return Bench.of(new Tmp421Driver(), name)
                .model(new Tmp421Model())
                .sense("local", 21.5)
                .sense("remote1", -10.0625)
                .sense("remote2", 60)
                .sense("remote3", 99);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tmp421", "tmp422", "tmp423"})
    void conforms(String name) {
        Conformance.verifyStrictly(() -> modelled(name));
        assertThat(modelled(name).read("remote1")).isEqualTo(-10.0625);
    }

    @Test
    void decodesBothRanges() {
        assertThat(read("local", "w FF r 21", "w 09 r 00", "w 0A r 1C", "w 0B r 07", "w 00 r E6 F0"))
                .isEqualTo(-25.0625);
        assertThat(read("remote1", "w FF r 21", "w 09 r 04", "w 0A r 1C", "w 0B r 07", "w 01 r D6 80", "w 09 r 04"))
                .isEqualTo(150.5);
    }

    @Test
    void wakesTheChipAndWaitsForAFreshValue() {
        assertThat(read(
                        "local",
                        "w FF r 21",
                        "w 09 r 40",
                        "w 0A r 0C",
                        "w 0B r 00",
                        "w 0B 05",
                        "w 0A 1C",
                        "w 09 00",
                        "w 00 r 10 00",
                        "w 00 r 19 00"))
                .isEqualTo(25);
    }

    @Test
    void anOpenDiodeAndAnotherChipAreErrors() {
        assertThatThrownBy(() -> modelled("tmp421").sense("remote1", Double.NaN).read("remote1"))
                .hasMessageContaining("no diode is connected to remote1");
        assertThatThrownBy(() -> read("local", "w FF r 23"))
                .hasMessageContaining("ID 0x23, so it is no tmp421; use driver: tmp423");
    }

    @Test
    void aBrownOutInTheExtendedRangeDoesNotShiftTheReading() {
        Bench bench = modelled("tmp421");
        new I2cTarget(bench.wired("bus", I2cBus.class), 0x4C, 0, Duration.ofSeconds(1)).writeByte(0x09, 0x04);
        assertThat(bench.sense("remote1", 140).read("remote1")).isEqualTo(140);
        assertThat(bench.powerCycle().read("local")).isEqualTo(21.5);
    }

    @Test
    void aTrueZeroReads() {
        assertThat(modelled("tmp421").sense("local", 0).read("local")).isZero();
    }

    @Test
    void aByteDumpTakesTheFractionsFromTheirOwnRegisters() {
        String dump = """
                00: 18 2c XX XX XX XX XX XX 00 00 1c 07 XX XX XX XX
                10: 80 40 XX XX XX XX XX XX XX XX XX XX XX XX XX XX
                f0: XX XX XX XX XX XX XX XX XX XX XX XX XX XX 55 21
                """;
        Bench bench = modelled("tmp421").replay(dump);
        assertThat(bench.read("local")).isEqualTo(24.5);
        assertThat(bench.read("remote1")).isEqualTo(44.25);
        assertThatThrownBy(() -> bench.replay(dump.replace("1c", "0c")).read("remote1"))
                .hasMessageContaining("was not measuring");
    }
}
