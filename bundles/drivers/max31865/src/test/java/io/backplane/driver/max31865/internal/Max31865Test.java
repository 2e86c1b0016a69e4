package io.backplane.driver.max31865.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSpiDevice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No capture of a real chip was found. The codes are from table 9 of the datasheet, for a PT100 and 400 ohm. */
class Max31865Test {
    private static final String READ = "00 00 00 00 00 00 00 00 00";

    private static Bench modelled() {
        return Bench.of(new Max31865Driver(), "max31865")
                .model(new Max31865Model())
                .set("probe", "1 kohm")
                .set("reference", "4.3 kohm")
                .sense("temperature", 420);
    }

    private static Bench scripted(ScriptedSpiDevice device, String result, String faults) {
        device.expect("80 13")
                .expect(READ, "11 0000 FFFF 0000 00")
                .expect("80 93")
                .expect("80 95")
                .expect("80 B1");
        device.expect(READ, "91" + result + "FFFF 0000" + faults).expect("80 11");
        return Bench.of(new Max31865Driver(), "max31865")
                .wire("bus", device)
                .set("reference", "400 ohm")
                .set("wires", "3");
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(() -> modelled().set("mains", "60 Hz"));
        assertThat(modelled().read("temperature")).isCloseTo(420, within(0.03));
    }

    @ParameterizedTest
    @CsvSource({"0BDA, -200", "2690, -100", "35EE, -40", "4000, 0", "58A4, 100", "7C3A, 250"})
    void readsTheDatasheetsExamples(String result, double celsius) {
        try (ScriptedSpiDevice device = new ScriptedSpiDevice()) {
            assertThat(scripted(device, result, "00").read("temperature")).isCloseTo(celsius, within(0.03));
            assertThat(device.config().mode()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"FFFF, 80, probe is open", "4001, 10, a wire is open", "4001, 04, foreign voltage", "0020, 00, shorted"
    })
    void aFaultIsNamedAndLeavesTheBiasOff(String result, String faults, String cause) {
        try (ScriptedSpiDevice device = new ScriptedSpiDevice()) {
            assertThatThrownBy(() -> scripted(device, result, faults).read("temperature"))
                    .hasMessageContaining(cause);
        }
    }

    @Test
    void aFaultEndsWithItsCauseAndAReferenceMustSuitTheProbe() {
        Bench bench = modelled().sense("temperature", 2000);
        assertThatThrownBy(() -> bench.read("temperature")).hasMessageContaining("open");
        assertThat(bench.sense("temperature", 20).read("temperature")).isCloseTo(20, within(0.03));
        assertThatThrownBy(bench.set("reference", "430 ohm")::ports).hasMessageContaining("times probe");
    }
}
