package io.backplane.driver.bh1750.internal;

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
 * Outside evidence: the commands and replies of a real chip in sigrok-dumps' i2c/rohm_bh1750, and the scale of 57.5 lx
 * over MTreg in Linux's drivers/iio/light/bh1750.c.
 */
class Bh1750Test {
    private static Bench meter() {
        return Bench.of(new Bh1750Driver(), "bh1750");
    }

    private static Bench modelled() {
        return meter().model(new Bh1750Model()).sense("light", 320);
    }

    private static double read(Bench bench, String script) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x23, script.split(";", -1))) {
            return bench.wire("bus", bus).read("light");
        }
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Bh1750Test::modelled);
    }

    @Test
    void readsTheCaptureAtHighResolution() {
        assertThat(read(meter(), "w 01;w 42;w 65;w 20;r 00 29")).isCloseTo(41 * 57.5 / 69, within(1e-9));
    }

    @Test
    void readsTheCaptureAtTheHighestSensitivity() {
        Bench bench = meter().set("resolution", "highest").set("measurement-time", "254");
        assertThat(read(bench, "w 01;w 47;w 7E;w 21;r 00 E2")).isCloseTo(226 * 57.5 / 254 / 2, within(1e-9));
        assertThat(bench.time().elapsed().toMillis()).isEqualTo(662);
    }

    @ParameterizedTest
    @CsvSource({"low, 69, 100%, 320", "high, 31, 100%, 100000", "highest, 254, 40%, 20", "high, 69, 100%, 0"})
    void measuresAnewAlsoAfterABrownOut(String resolution, String time, String window, double lux) {
        Bench bench = modelled()
                .set("resolution", resolution)
                .set("measurement-time", time)
                .set("window", window);
        bench.read("light");
        assertThat(bench.powerCycle().sense("light", lux).read("light")).isCloseTo(lux, within(lux / 100));
    }

    @Test
    void sunlightBeyondTheRangeIsAnError() {
        assertThatThrownBy(() -> modelled().sense("light", 60_000).read("light"))
                .hasMessageContaining("lower measurement-time");
    }
}
