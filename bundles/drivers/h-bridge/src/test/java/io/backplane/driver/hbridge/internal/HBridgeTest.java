package io.backplane.driver.hbridge.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Outside evidence: the truth table for brushed motors in TI's DRV8844A datasheet (SLVSI22), which has PWM and 0 on the
 * inputs for forward, and 0 and PWM for reverse. No capture of a bridge was found.
 */
class HBridgeTest {
    private static final Duration SECOND = Duration.ofSeconds(1);

    private static Bench bridge(String... wired) {
        Bench bench = Bench.of(new HBridgeDriver(), "h-bridge").safe("power", 0).safe("reverse-power", 0);
        Stream.of(wired).forEach(setting -> bench.set(setting, setting));
        return bench;
    }

    private static Bench turning(Bench bench, double percent) {
        bench.port("", Actuator.class).set(percent);
        return bench.run(SECOND);
    }

    private static List<String> moves(Bench bench) {
        return bench.moves().stream()
                .map(move -> move.port() + " " + Math.round(move.value()))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"in1", "in1 in2", "reverse-power"})
    void conforms(String wired) {
        Conformance.verify(() -> bridge(wired.split(" ", -1)));
    }

    @Test
    void twoInputsFollowTheDatasheetsTruthTable() {
        Bench bench = turning(bridge("reverse-power"), 60);
        assertThat(List.of(bench.driven("power"), bench.driven("reverse-power")))
                .containsExactly(60.0, 0.0);
        bench.moves();
        assertThat(moves(bench.write("reverse", "on").run(SECOND))).containsExactly("power 0", "reverse-power 60");
    }

    @ParameterizedTest
    @CsvSource({
        "in1 in2, off, power 0;in1 0;in2 1;power 60",
        "in1 in2, on, power 0;in2 1;in1 0;power 60",
        "in1, off, power 0;in1 0;power 60"
    })
    void theLinesMoveOnlyWhileThePowerIsOff(String wired, String brake, String expected) {
        Bench bench = turning(bridge(wired.split(" ", -1)).set("brake", brake), 60);
        bench.moves();
        assertThat(moves(bench.write("reverse", "on").run(SECOND))).containsExactly(expected.split(";", -1));
    }

    @Test
    void aReversalWaitsForThePauseAlsoAcrossASwap() {
        Bench bench = turning(bridge("in1", "in2"), 60).write("reverse", "on");
        assertThat(bench.run(Duration.ofMillis(300))
                        .swap()
                        .run(Duration.ofMillis(200))
                        .driven("power"))
                .isZero();
        assertThat(bench.run(Duration.ofMillis(60)).driven("power")).isEqualTo(60);
    }

    @Test
    void aStartWaitsSinceTheMotorMayStillBeTurningTheOtherWay() {
        Bench bench = bridge("in1").set("initial", "100%");
        assertThat(bench.run(Duration.ofMillis(490)).driven("power")).isZero();
        assertThat(bench.run(Duration.ofMillis(60)).driven("power")).isEqualTo(100);
    }

    @Test
    void aSwapMovesNothing() {
        Bench bench = turning(bridge("in1", "in2").set("ramp-up", "200 %/s").set("reverse", "on"), 60);
        bench.moves();
        assertThat(moves(bench.swap().run(SECOND))).isEmpty();
    }

    @Test
    void powerThatIsHeldOnKeepsTheDirectionFromChanging() {
        Bench bench = turning(bridge("in1"), 60).override("power", 80);
        assertThat(bench.write("reverse", "on").run(SECOND).driven("in1")).isEqualTo(1);
    }

    @Test
    void rampsUpAlsoAfterAnAlarmAndStopsAtOnce() {
        Bench bench = turning(bridge("in1").set("ramp-up", "50 %/s"), 100).run(Duration.ofSeconds(2));
        bench.override("power", 0).run(SECOND).override("power", Double.NaN);
        assertThat(bench.run(SECOND).driven("power")).isCloseTo(50, within(1.5));
        bench.port("", Actuator.class).set(0);
        assertThat(bench.step().driven("power")).isZero();
    }

    @Test
    void aLimitSwitchStopsOneDirectionOnly() {
        Bench bench = turning(bridge("in1", "forward-limit", "reverse-limit"), 60);
        assertThat(bench.sense("forward-limit", 1).step().driven("power")).isZero();
        assertThat(bench.write("reverse", "on").run(SECOND).driven("power")).isEqualTo(60);
    }

    @Test
    void aPortShowsThatTheLimitAheadIsReached() {
        Bench bench = turning(bridge("in1", "forward-limit"), 60);
        assertThat(bench.value("at-limit")).isEqualTo(false);
        assertThat(turning(bench.sense("forward-limit", 1), 0).value("at-limit"))
                .isEqualTo(true);
        assertThat(bench.write("reverse", "on").step().value("at-limit")).isEqualTo(false);
    }

    @Test
    void powerThatIsHeldOnMovesNothingAtALimit() {
        Bench bench = turning(bridge("in1", "in2", "forward-limit"), 60).override("power", 80);
        bench.sense("forward-limit", 1).step();
        assertThat(List.of(bench.driven("in1"), bench.driven("in2"))).containsOnly(0.0);
    }

    @Test
    void powerThatIsHeldOnMovesNothingWhileTheSwitchHangs() {
        Bench bench = turning(bridge("in1", "in2", "forward-limit"), 60).override("power", 80);
        bench.moves();
        assertThat(moves(bench.delay("forward-limit", SECOND).step())).containsSubsequence("in1 0", "in1 1");
    }

    @Test
    void powerThatCannotBeCutMovesNothing() {
        Bench bench = turning(bridge("in1", "in2"), 60).unplug("power", true);
        assertThatThrownBy(bench::step).isInstanceOf(HardwareException.class);
        assertThat(bench.driven("in1")).isZero();
    }

    @Test
    void aLimitSwitchThatFailsStopsTheMotor() {
        Bench bench = turning(bridge("in1", "forward-limit"), 60);
        assertThat(bench.unplug("forward-limit", true).step().driven("power")).isZero();
        assertThat(bench.degraded()).get().asString().contains("limit switch cannot be read");
        assertThat(bench.unplug("forward-limit", false).step().driven("power")).isEqualTo(60);
        assertThat(bench.degraded()).isEmpty();
    }

    @Test
    void aLimitSwitchThatHangsStopsTheMotorMeanwhile() {
        Bench bench = turning(bridge("in1", "forward-limit"), 60);
        bench.moves();
        assertThat(moves(bench.delay("forward-limit", SECOND).step())).startsWith("power 0");
    }

    @Test
    void oneInputThatFailsHasTheOtherCut() {
        Bench bench = turning(bridge("reverse-power").set("reverse", "on"), 60).unplug("power", true);
        assertThatThrownBy(bench::step).isInstanceOf(HardwareException.class);
        assertThat(bench.driven("reverse-power")).isZero();
    }

    @Test
    void refusesWiringsThatCannotWorkOrWouldNotStop() {
        assertThatThrownBy(() -> bridge("in1").safe("power", Double.NaN).open()).hasMessageContaining("safe: 0%");
        assertThatThrownBy(
                        () -> bridge("reverse-power").safe("reverse-power", 100).open())
                .hasMessageStartingWith("reverse-power: ");
        assertThatThrownBy(() -> bridge().ports()).hasMessageContaining("goes with in1");
        assertThatThrownBy(() -> bridge("in1", "reverse-power").ports()).hasMessageContaining("goes with in1");
        assertThatThrownBy(() -> bridge("in1").set("brake", "on").ports()).hasMessageContaining("needs in1 and in2");
    }
}
