package io.backplane.driver.pwmoutput.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.PwmChannel;
import io.backplane.port.Actuator;
import io.backplane.sim.Transducer;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PwmOutputTest {
    private static Bench bench(String name) {
        return Bench.of(new PwmOutputDriver(), name).model(new LoadModel());
    }

    @ParameterizedTest
    @ValueSource(strings = {"pwm-output", "servo"})
    void conforms(String name) {
        Conformance.verify(() -> bench(name));
    }

    @ParameterizedTest
    @CsvSource({
        "pwm-output, 25 kHz, normal, 30, 40000, 12000",
        "pwm-output, 5500 Hz, inverted, 98, 181818, 178182",
        "servo, 50 Hz, normal, 0, 20000000, 1000000",
        "servo, 50 Hz, inverted, 75, 20000000, 1750000"
    })
    void startsAtItsInitialValueAndReadsItBack(
            String name, String frequency, String polarity, int percent, long period, long duty) {
        Bench bench = bench(name)
                .set("frequency", frequency)
                .set("polarity", polarity)
                .set("initial", percent + "%");
        assertThat(bench.port("", Actuator.class).get()).isCloseTo(percent, within(0.001));
        PwmChannel.State state = bench.wired("channel", PwmChannel.class).state();
        assertThat(List.of(state.periodNanos(), state.dutyNanos())).containsExactly(period, duty);
        assertThat(bench.moves()).hasSize(1);
        Transducer load = (Transducer) new LoadModel().create(bench.chip());
        assertThat(load.fromLink(bench.driven("channel"))).isCloseTo(percent, within(0.001));
    }

    @Test
    void aServoStartsCentredAndCanBeReversed() {
        Bench bench = bench("servo").set("min-pulse", "2.5 ms").set("max-pulse", "500 us");
        bench.port("", Actuator.class).set(100);
        assertThat(bench.moves()).extracting(Bench.Move::value).containsExactly(7.5, 2.5);
    }

    @Test
    void refusesAServoWithNoTravelOrNoRoom() {
        assertThatThrownBy(bench("servo").set("max-pulse", "1 ms")::ports).hasMessageContaining("must differ");
        assertThatThrownBy(bench("servo").set("frequency", "600 Hz")::ports).hasMessageContaining("no room");
    }
}
