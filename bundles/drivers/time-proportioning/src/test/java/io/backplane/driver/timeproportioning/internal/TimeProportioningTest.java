package io.backplane.driver.timeproportioning.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.port.Actuator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** There is no chip, so there is no outside evidence. The tests state the times. */
class TimeProportioningTest {
    private static Bench heater() {
        return Bench.of(new TimeProportioningDriver(), "time-proportioning").safe("relay", 0);
    }

    private static Bench demand(Bench bench, double percent) {
        bench.port("", Actuator.class).set(percent);
        return bench;
    }

    /** Returns the lengths of the pulses, and as negative numbers those of the pauses, in tenths of a second. */
    private static List<Integer> runs(Bench bench, int seconds, boolean swapping) {
        List<Integer> runs = new ArrayList<>();
        for (int tick = 0; tick < 10 * seconds; tick++) {
            int sign = bench.step().driven("relay") == 1 ? 1 : -1;
            if (runs.isEmpty() || runs.get(runs.size() - 1) * sign < 0) {
                runs.add(0);
            }
            runs.set(runs.size() - 1, runs.get(runs.size() - 1) + sign);
            if (swapping && tick % 7 == 0) {
                bench.swap().step();
            }
        }
        return runs;
    }

    @Test
    void conforms() {
        Conformance.verify(TimeProportioningTest::heater);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void isOnForItsShareOfEachPeriodWhetherOrNotItIsSwapped(boolean swapping) {
        List<Integer> runs = runs(demand(heater(), 30), 40, swapping);
        assertThat(runs).hasSizeBetween(8, 9);
        for (int i = 0; i < 7; i++) {
            assertThat(runs.get(i)).isCloseTo(i % 2 == 0 ? 30 : -70, within(1));
        }
    }

    @Test
    void theEndsOfTheRangeNeverSwitch() {
        assertThat(runs(demand(heater(), 0), 30, false)).containsExactly(-300);
        assertThat(runs(demand(heater(), 100), 30, false)).containsExactly(300);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 5, 19, 50, 75, 95, 99.5})
    void keepsItsShareWithoutAShortPulseOrPause(double percent) {
        List<Integer> runs = runs(demand(heater().set("min-on", "2 s").set("min-off", "3 s"), percent), 2000, false);
        assertThat(runs.subList(0, runs.size() - 1)).allMatch(run -> run >= 20 || run <= -30);
        assertThat(runs.stream().mapToInt(run -> Math.max(0, run)).sum() / 200.0)
                .isCloseTo(percent, within(0.35));
    }

    @Test
    void zeroSwitchesOffAtOnceAndThePauseIsStillKept() {
        Bench bench =
                demand(heater().set("min-on", "5 s").set("min-off", "3 s"), 100).run(Duration.ofSeconds(4));
        assertThat(bench.driven("relay")).isEqualTo(1);
        assertThat(demand(bench, 0).step().driven("relay")).isZero();
        assertThat(runs(demand(bench, 100), 5, false).get(0)).isBetween(-30, -29);
    }

    @Test
    void aPauseThatAnAlarmForcesAlsoLastsMinOff() {
        Bench bench = demand(heater().set("min-off", "3 s"), 100).run(Duration.ofSeconds(4));
        bench.override("relay", 0).step().override("relay", Double.NaN);
        assertThat(runs(bench, 5, false).get(0)).isBetween(-30, -29);
    }

    @Test
    void aRestartWaitsOutMinOff() {
        Bench bench = heater().set("min-off", "3 s").set("initial", "100%");
        assertThat(runs(bench, 5, false).get(0)).isBetween(-31, -30);
    }

    @Test
    void timeLostToAnAlarmIsNotMadeUpFor() {
        Bench bench = demand(heater(), 30).override("relay", 0).run(Duration.ofMillis(599_950));
        assertThat(runs(bench.override("relay", Double.NaN), 30, false)).allMatch(run -> run <= 32);
    }

    @Test
    void refusesARelayThatWouldStayOnAndTimesThatDoNotFit() {
        assertThatThrownBy(() -> heater().safe("relay", Double.NaN).open()).hasMessageContaining("add safe: off");
        assertThatThrownBy(() ->
                        heater().set("min-on", "6 s").set("min-off", "5 s").ports())
                .hasMessageContaining("period: must be at least");
    }
}
