package io.backplane.driver.aht20.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The frames and their values are those in the tests of periph/devices, aht20/aht20_test.go. */
class Aht20Test {
    private final ScriptedI2cBus bus = new ScriptedI2cBus();
    private final Bench scripted = Bench.of(new Aht20Driver(), "aht20").wire("bus", bus);

    private static Bench modelled() {
        return Bench.of(new Aht20Driver(), "aht20")
                .model(new Aht20Model())
                .sense("temperature", -12.5)
                .sense("humidity", 75);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Aht20Test::modelled);
        assertThat(modelled().read("temperature")).isEqualTo(-12.5);
        assertThat(modelled().read("humidity")).isEqualTo(75);
    }

    @Test
    void calibratesAndWaitsWhileTheChipIsBusy() {
        bus.expect(0x38, "w 71 r 10", "w BE 08 00", "w AC 33 00", "r 98 00 00 00 00 00 00", "r 18 75 52 05 8E 40 7F");
        assertThat(scripted.read("temperature")).isCloseTo(19.445800781, within(1e-8));
        assertThat(scripted.read("humidity")).isCloseTo(45.82824, within(1e-5));
        bus.close();
    }

    @ParameterizedTest
    @CsvSource({"18 75 52 05 8E 40 7E, CRC", "00 75 52 05 8E 40 20, calibration"})
    void refusesABadFrame(String frame, String cause) {
        bus.expect(0x38, "w 71 r 18", "w AC 33 00", "r " + frame);
        assertThatThrownBy(() -> scripted.read("humidity")).hasMessageContaining(cause);
    }
}
