package io.backplane.driver.stepper.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.port.Actuator;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.Subscription;
import io.backplane.port.WritablePort;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Outside evidence: in sigrok-dumps' stepper_motor/smoothieware/smoothieware_snippet.sr, a CNC controller rests STEP low,
 * and holds it high for 44 samples at 12 MHz, with DIR steady. No capture of a driver chip's outputs was found.
 */
class StepperTest {
    private static final long CAPTURED_PULSE_NANOS = 44 * 1000 / 12;

    /** A driver chip and its motor: a rising edge of STEP is a step in the direction of DIR. */
    private static final class Rotor {
        final Bench bench;
        final List<Long> times = new ArrayList<>();
        int position;
        int least;
        int most;
        boolean forward;
        boolean high;
        boolean failing;
        long changed;

        Rotor(String name) {
            bench = Bench.of(new StepperDriver(), name).wire("step", line(true)).wire("direction", line(false));
            if (name.equals("stepper")) {
                bench.set("travel", "1000");
            }
            changed = bench.time().nanoTime() - CAPTURED_PULSE_NANOS;
        }

        private GpioLine line(boolean isStep) {
            return new GpioLine() {
                @Override
                public void configure(GpioConfig config, boolean level) {
                    high &= !isStep || level;
                    forward = isStep ? forward : level;
                }

                @Override
                public void set(boolean level) {
                    long now = bench.time().nanoTime();
                    assertThat(now - changed)
                            .as("the time between two edges")
                            .isGreaterThanOrEqualTo(CAPTURED_PULSE_NANOS);
                    changed = now;
                    if (!isStep) {
                        assertThat(high).as("STEP while DIR changes").isFalse();
                    } else if (level && !high) {
                        turn(now);
                    }
                    configure(GpioConfig.OUTPUT, level);
                    if (failing) {
                        throw new HardwareException(HardwareException.Kind.IO, "the line failed");
                    }
                }

                @Override
                public boolean isHigh() {
                    return isStep ? high : forward;
                }

                @Override
                public Subscription listen(EdgeListener listener) {
                    throw new AssertionError("an output has no edges");
                }
            };
        }

        private void turn(long now) {
            times.add(now);
            position += forward ? 1 : -1;
            least = Math.min(least, position);
            most = Math.max(most, position);
            bench.sense("home", position <= 0 ? 1 : 0);
        }

        Rotor with(String setting, String text) {
            bench.set(setting, text);
            return this;
        }

        Rotor at(int steps) {
            position = steps;
            return this;
        }

        Rotor go(double percent, double seconds) {
            bench.port("", Actuator.class).set(percent);
            bench.run(Duration.ofMillis(Math.round(1000 * seconds)));
            return this;
        }

        double hertz(int step) {
            return 1e9 / (times.get(step) - times.get(step - 1));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"stepper", "stepper-speed"})
    void conforms(String name) {
        Conformance.verify(() -> {
            Bench bench = Bench.of(new StepperDriver(), name);
            return name.equals("stepper") ? bench.set("travel", "1000") : bench;
        });
    }

    @Test
    void goesToItsPositionOnARampAndStandsThere() {
        Rotor rotor = new Rotor("stepper").go(50, 4);
        assertThat(rotor.times).hasSize(500);
        assertThat(rotor.position).isEqualTo(500);
        // 200 Hz in 200 ms is 1000 steps/s², and v² = 2 a n.
        assertThat(rotor.hertz(4)).isCloseTo(100, withinPercentage(2));
        assertThat(rotor.hertz(250)).isCloseTo(200, withinPercentage(2));
        assertThat(rotor.hertz(495)).isCloseTo(100, withinPercentage(2));
        assertThat(rotor.bench.read("position")).isEqualTo(50);
        assertThat(rotor.bench.value("moving")).isEqualTo(false);
    }

    @Test
    void slowsDownBeforeItTurnsBack() {
        Rotor rotor = new Rotor("stepper").go(100, 1);
        int reached = rotor.position;
        assertThat(rotor.go(10, 3).position).isEqualTo(100);
        assertThat(rotor.most - reached).isBetween(18, 20);
    }

    @Test
    void noStepIsLostOrMadeBeyondTheTravelAmongSwapsAndNewDemands() {
        Rotor rotor = new Rotor("stepper").with("speed", "1500 Hz");
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            rotor.go(random.nextInt(6) * 20, random.nextDouble() / 2).bench.swap();
            assertThat(rotor.bench.read("position")).isEqualTo(rotor.position / 10.0);
        }
        assertThat(List.of(rotor.least, rotor.most)).containsExactly(0, 1000);
    }

    @Test
    void afterAStallOfTheProcessItStartsSlowlyAndMakesNoBurst() {
        Rotor rotor = new Rotor("stepper").go(100, 1);
        int before = rotor.times.size();
        rotor.bench.time().sleep(Duration.ofMillis(300));
        assertThat(rotor.go(100, 1).hertz(before + 1)).isLessThan(80);
    }

    @Test
    void seeksHomeAfterAStartButNotAfterASwap() {
        Rotor rotor = new Rotor("stepper").with("home", "home").at(130).go(20, 6);
        assertThat(List.of(rotor.least, rotor.position)).containsExactly(0, 200);
        int steps = rotor.times.size();
        rotor.bench.swap();
        assertThat(rotor.go(20, 1).times).hasSize(steps);
        rotor.bench.restart();
        assertThat(rotor.go(20, 8).times).hasSize(steps + 400);
    }

    @Test
    void givesUpOnAHomeSwitchThatNeverCloses() {
        Rotor rotor = new Rotor("stepper").with("home", "home").at(5000).go(20, 40);
        assertThat(rotor.times.size()).isBetween(1100, 1105);
        assertThat(rotor.bench.degraded()).get().asString().contains("home switch was not found");
        rotor.at(10).bench.port("zero", WritablePort.class).write(true);
        assertThat(rotor.go(20, 3).position).isEqualTo(200);
        assertThat(rotor.bench.degraded()).isEmpty();
    }

    @Test
    void stopsAtTheHomeSwitchIfStepsWereLost() {
        Rotor rotor = new Rotor("stepper")
                .with("home", "home")
                .at(1)
                .go(80, 6)
                .at(300)
                .go(10, 6);
        assertThat(rotor.least).isZero();
        assertThat(rotor.bench.degraded()).get().asString().contains("far from 0 %");
    }

    @Test
    void aFewLostStepsAreMendedAtTheSwitch() {
        Rotor rotor = new Rotor("stepper")
                .with("home", "home")
                .at(1)
                .go(20, 2)
                .at(170)
                .go(0, 2);
        assertThat(List.of(rotor.least, rotor.go(20, 2).position)).containsExactly(0, 200);
    }

    @Test
    void aHomeSwitchThatIsStuckOnStopsItSoon() {
        Rotor rotor = new Rotor("stepper").with("home", "home").at(-5000);
        rotor.bench.sense("home", 1);
        assertThat(rotor.go(100, 6).times).hasSize(51);
        assertThat(rotor.bench.degraded()).get().asString().contains("stuck");
    }

    @Test
    void seeksHomeAgainAfterAPulseThatMayNotHaveBeenMade() {
        Rotor rotor = new Rotor("stepper").with("home", "home").at(1).go(10, 2);
        rotor.failing = true;
        assertThatThrownBy(() -> rotor.go(20, 1)).hasMessage("the line failed");
        rotor.failing = false;
        assertThat(rotor.go(20, 6).position).isEqualTo(200);
    }

    @Test
    void withoutASwitchThePositionLastsAndCanBeZeroed() {
        Rotor rotor = new Rotor("stepper").with("initial", "30%").go(30, 3);
        assertThat(rotor.bench.restart().run(Duration.ofSeconds(1)).read("position"))
                .isEqualTo(30);
        rotor.bench.port("zero", WritablePort.class).write(true);
        assertThat(rotor.go(10, 2).position).isEqualTo(400);
    }

    @Test
    void powersTheCoilsOnlyAsLongAsNeededAndCountsNoStepWithoutThem() {
        Rotor rotor = new Rotor("stepper")
                .with("enable", "enable")
                .with("release-after", "1 s")
                .go(10, 1);
        assertThat(rotor.bench.driven("enable")).isEqualTo(1);
        assertThat(rotor.go(10, 1).bench.driven("enable")).isZero();
        rotor.bench.override("enable", 0);
        assertThat(rotor.go(20, 1).position).isEqualTo(100);
        rotor.bench.override("enable", Double.NaN);
        assertThat(rotor.go(20, 1).position).isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({"100, off, 2000", "37, off, 740", "0.5, off, 10", "50, on, -1000"})
    void turnsAtItsShareOfTheSpeed(double percent, String invert, int stepsInTenSeconds) {
        Rotor rotor = new Rotor("stepper-speed").with("invert", invert).go(percent, 2);
        int before = rotor.position;
        assertThat(rotor.go(percent, 10).position - before).isCloseTo(stepsInTenSeconds, within(4));
    }

    @Test
    void reversesAndStops() {
        Rotor rotor = new Rotor("stepper-speed").go(100, 1);
        rotor.bench.write("reverse", "on");
        assertThat(rotor.go(100, 3).position).isNegative();
        int steps = rotor.go(0, 0.3).times.size();
        assertThat(rotor.go(0, 2).times).hasSize(steps);
    }

    @Test
    void refusesSettingsThatDoNotGoTogether() {
        assertThatThrownBy(() -> new Rotor("stepper").with("safe", "0%").bench.ports())
                .hasMessageContaining("needs enable");
        assertThatThrownBy(
                        () -> new Rotor("stepper").with("pulse", "5 ms").bench.ports())
                .hasMessageContaining("more than half the time");
        assertThatThrownBy(() ->
                        new Rotor("stepper").with("release-after", "1 s").bench.ports())
                .hasMessageContaining("needs enable");
    }
}
