package io.backplane.driver.sdp8xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * No capture of a real chip was found. The commands are those of Sensirion's embedded-i2c-sdp, and the replies, with
 * their CRCs, are the made-up ones in the tests of barafael/sdp8xx-rs.
 */
class Sdp8xxTest {
    private static Bench modelled() {
        return Bench.of(new Sdp8xxDriver(), "sdp8xx")
                .model(new Sdp8xxModel())
                .sense("differential-pressure", -12.5)
                .sense("temperature", 21);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Sdp8xxTest::modelled);
        assertThat(modelled().read("differential-pressure")).isEqualTo(-12.5);
    }

    @ParameterizedTest
    @CsvSource({"pressure, on, 36 15", "pressure, off, 36 1E", "mass-flow, on, 36 03", "mass-flow, off, 36 08"})
    void dividesByTheScaleThatTheChipSends(String compensation, String averaging, String command) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().fail(0x25, "w 3F F9", Kind.NACK)) {
            bus.expect(
                    0x25, "w 36 7C", "w E1 02", "r 03 02 CE 02 01 69", "w " + command, "r 00 01 B0 03 04 68 06 07 4C");
            Bench bench = Bench.of(new Sdp8xxDriver(), "sdp8xx").wire("bus", bus);
            bench.set("compensation", compensation).set("averaging", averaging);
            assertThat(bench.read("differential-pressure")).isEqualTo(1.0 / 0x0607);
            assertThat(bench.read("temperature")).isEqualTo(3.86);
        }
    }

    @Test
    void aPressureBeyondTheRangeIsAnErrorButTheTemperatureIsNot() {
        Bench bench = modelled().sense("differential-pressure", -600);
        assertThatThrownBy(() -> bench.read("differential-pressure")).hasMessageContaining("range");
        assertThat(bench.read("temperature")).isEqualTo(21);
    }

    @Test
    void aChipThatLostPowerGivesNoReading() {
        Bench bench = modelled().open().powerCycle();
        assertThatThrownBy(() -> bench.read("differential-pressure")).isInstanceOf(HardwareException.class);
    }
}
