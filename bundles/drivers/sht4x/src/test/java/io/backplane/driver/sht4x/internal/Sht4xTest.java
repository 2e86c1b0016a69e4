package io.backplane.driver.sht4x.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.port.WritablePort;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The scripts are a real chip's traffic, as recorded in periph/devices, sht4x/sht4xbustestrecording_test.go. */
class Sht4xTest {
    private final ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x44, "w 89", "r 0D 20 47 61 01 11");
    private final Bench scripted = Bench.of(new Sht4xDriver(), "sht4x").wire("bus", bus);

    private static Bench modelled() {
        return Bench.of(new Sht4xDriver(), "sht4x")
                .model(new Sht4xModel())
                .sense("temperature", -5)
                .sense("humidity", 61);
    }

    @ParameterizedTest
    @ValueSource(strings = {"low", "medium", "high"})
    void conforms(String level) {
        Conformance.verifyStrictly(() -> modelled().set("repeatability", level).set("heater", level));
        assertThat(modelled().set("repeatability", level).read("humidity")).isCloseTo(61, within(0.002));
    }

    @Test
    void readsARealChipsReply() {
        bus.expect(0x44, "w FD", "r 66 F4 C8 4C 9B 6F");
        assertThat(scripted.read("temperature")).isCloseTo(25.379, within(0.001));
        assertThat(scripted.read("humidity")).isCloseTo(31.406, within(0.001));
        bus.close();
    }

    @ParameterizedTest
    @CsvSource({
        "low, 100 ms, 15, 67 A0 86 5A F9 82", "medium, 100 ms, 24, 79 7C FC 5C 84 6C",
                "high, 100 ms, 32, 89 3C D9 5E AE E8",
        "low, 1 s, 1E, 6D 4A 72 55 53 3C", "medium, 1 s, 2F, 93 28 DE 3B A5 20", "high, 1 s, 39, B3 B8 3B 21 A1 64"
    })
    void heatsAsARealChipWasTold(String power, String length, String command, String reply) {
        bus.expect(0x44, "w " + command, "r " + reply);
        scripted.set("heater", power)
                .set("heater-time", length)
                .port("heat", WritablePort.class)
                .write(true);
        bus.close();
    }

    @Test
    void aHotChipGivesNoReadingAndTakesNoPulseEvenAfterASwap() {
        Bench bench = modelled().set("heater", "high");
        WritablePort heat = bench.port("heat", WritablePort.class);
        heat.write(true);
        bench.swap();
        assertThatThrownBy(() -> bench.read("temperature")).hasMessageContaining("cooling down for 60 s");
        assertThatThrownBy(() -> heat.write(true)).hasMessageContaining("cooling down");
        bench.time().sleep(Duration.ofSeconds(60));
        assertThat(bench.read("temperature")).isCloseTo(-5, within(0.002));
    }

    @Test
    void humidityEndsAtSaturation() {
        assertThat(modelled().sense("humidity", 104).read("humidity")).isEqualTo(100);
    }
}
