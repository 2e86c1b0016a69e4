package io.backplane.driver.sht3x.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Sht3xTest {
    private final ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x44, "w 30 93", "w 30 66", "w 24 00");
    private final Bench scripted = Bench.of(new Sht3xDriver(), "sht3x").wire("bus", bus);

    private static Bench modelled() {
        return Bench.of(new Sht3xDriver(), "sht3x")
                .model(new Sht3xModel())
                .sense("temperature", -5)
                .sense("humidity", 61);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Sht3xTest::modelled);
        assertThat(modelled().read("temperature")).isCloseTo(-5, within(0.002));
    }

    @Test
    void bothQuantitiesComeFromOneMeasurement() {
        bus.expect(0x44, "r BE EF 92 00 00 81");
        assertThat(scripted.read("temperature")).isCloseTo(85.523, within(0.0005));
        assertThat(scripted.read("humidity")).isZero();
        bus.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"BE EF 93 BE EF 92", "BE EF 92 BE EE 92", "FF FF FF FF FF FF"})
    void aBadCrcIsAnError(String reply) {
        bus.expect(0x44, "r " + reply);
        assertThatThrownBy(() -> scripted.read("temperature")).hasMessageContaining("CRC");
    }

    /** The heater's commands are those of gobot's SHT3x driver. */
    @Test
    void eachCheckTurnsTheHeaterOnAgain() {
        try (ScriptedI2cBus wires = new ScriptedI2cBus().expect(0x44, "w 30 93", "w 30 6D", "w 30 6D")) {
            Bench.of(new Sht3xDriver(), "sht3x")
                    .set("heater", "on")
                    .wire("bus", wires)
                    .verify();
        }
    }
}
