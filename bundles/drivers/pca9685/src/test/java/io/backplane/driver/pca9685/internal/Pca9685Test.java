package io.backplane.driver.pca9685.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.PwmChannel;
import io.backplane.bus.PwmChannel.Polarity;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Pca9685Test {
    private static final long FIFTY_HERTZ = 20_000_000;

    private final Bench bench = modelled();

    private static Bench modelled() {
        return Bench.of(new Pca9685Driver(), "pca9685").model(new Pca9685Model());
    }

    private PwmChannel channel(int number) {
        return bench.port(Integer.toString(number), PwmChannel.class);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Pca9685Test::modelled);
    }

    @ParameterizedTest
    @CsvSource({"50, 79", "200, 1E"})
    void setsThePrescaleWhileAsleep(int hertz, String prescale) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x40, "w 01 r 04", "w 00 r 11", "w 00 20", "w 00 A0", "w FE r 05");
            bus.expect(0x40, "w 00 r 20", "w 00 30", "w FE " + prescale, "w 00 20", "w 00 A0", "w 0A 00 00 00 04");
            bench.wire("bus", bus);
            channel(1).set(1_000_000_000 / hertz, 250_000_000 / hertz, Polarity.NORMAL);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2000, 20})
    void refusesAFrequencyOutOfRange(int hertz) {
        assertThatThrownBy(() -> channel(0).set(1_000_000_000 / hertz, 0, Polarity.NORMAL))
                .hasMessage("a PCA9685 makes 24 to 1526 Hz, not " + hertz + " Hz");
    }

    @Test
    void refusesASecondFrequencyWhileAnotherChannelRuns() {
        channel(0).set(FIFTY_HERTZ, 0, Polarity.NORMAL);
        bench.swap();
        assertThatThrownBy(() -> channel(1).set(5_000_000, 0, Polarity.NORMAL)).hasMessageContaining("now 50 Hz");
        channel(0).disable();
        channel(1).set(5_000_000, 0, Polarity.NORMAL);
        assertThat(channel(1).state().periodNanos()).isEqualTo(5_079_040);
    }

    @ParameterizedTest
    @CsvSource({
        "0, NORMAL, 0",
        "100, NORMAL, 100",
        "25, NORMAL, 25",
        "25, INVERTED, 75",
        "0, INVERTED, 100",
        "100, INVERTED, 0"
    })
    void putsOutAndReadsBackTheDuty(int percent, Polarity polarity, double high) {
        channel(15).set(FIFTY_HERTZ, FIFTY_HERTZ * percent / 100, polarity);
        assertThat(bench.driven("15")).isEqualTo(high);
        assertThat(channel(15).state())
                .isEqualTo(new PwmChannel.State(true, 19_988_480, 19_988_480L * percent / 100, polarity));
    }

    @Test
    void aResetChipIsNoticed() {
        channel(0).set(FIFTY_HERTZ, 1_500_000, Polarity.NORMAL);
        bench.powerCycle();
        assertThatThrownBy(() -> channel(0).set(FIFTY_HERTZ, 0, Polarity.NORMAL))
                .hasMessageContaining("has been reset");
    }
}
