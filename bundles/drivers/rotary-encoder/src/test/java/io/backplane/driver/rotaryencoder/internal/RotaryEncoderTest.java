package io.backplane.driver.rotaryencoder.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.port.WritablePort;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Outside evidence: the quadrature outputs XA and XB of a real mouse sensor, in sigrok-dumps'
 * mouse_sensors/avago_adns_2051/avago_adns_2051_move_mouse_left_right.sr, with the counts of sigrok's graycode decoder.
 */
class RotaryEncoderTest {
    /** The levels in turn, with 1 for XA and 2 for XB. */
    private static final String CAPTURE = "2013".repeat(39) + "1023".repeat(22);

    private static final String CLICK_UP = "2013";
    private static final String CLICK_DOWN = "1023";

    private static Bench knob() {
        return Bench.of(new RotaryEncoderDriver(), "rotary-encoder")
                .sense("a", 1)
                .sense("b", 1);
    }

    private static Bench turn(Bench bench, String levels) {
        levels.chars().forEach(level -> {
            bench.time().sleep(Duration.ofMillis(1));
            bench.sense("a", level & 1).sense("b", level >> 1 & 1);
        });
        return bench;
    }

    @Test
    void conforms() {
        Conformance.verify(RotaryEncoderTest::knob);
    }

    @ParameterizedTest
    @CsvSource({"2, 2", "59, 59", "119, 119", "179, 131", "239, 71"})
    void countsTheCaptureAsSigrokDoes(int edges, int count) {
        Bench bench = turn(knob().set("edges", "1"), CAPTURE.substring(0, 1)).open();
        assertThat(turn(bench, CAPTURE.substring(1, edges + 1)).read("count")).isEqualTo(count);
        assertThat(bench.read("missed")).isZero();
    }

    @Test
    void bouncingAndHalfATurnCountNothing() {
        assertThat(turn(knob().open(), "23232" + "0202" + "0" + "101" + "313").read("count"))
                .isEqualTo(1);
        assertThat(turn(knob().open(), "2023").read("count")).isZero();
    }

    @Test
    void theCountOutlastsSwapsAndManyEdges() {
        Bench bench = knob().open();
        for (int round = 0; round < 10; round++) {
            turn(turn(bench, CLICK_UP.repeat(200) + "20").swap(), "13" + CLICK_DOWN);
        }
        assertThat(bench.read("count")).isEqualTo(2000);
        bench.port("zero", WritablePort.class).write(true);
        assertThat(turn(bench, CLICK_DOWN).read("count")).isEqualTo(-1);
    }

    @Test
    void turningBackFromALimitCountsAtOnce() {
        Bench bench = knob().set("min", "0").set("max", "3").open();
        assertThat(turn(bench, CLICK_UP.repeat(9) + "2023").read("count")).isEqualTo(3);
        assertThat(turn(bench, CLICK_DOWN).read("count")).isEqualTo(2);
        assertThat(turn(bench, CLICK_DOWN.repeat(9) + CLICK_UP).read("count")).isEqualTo(1);
    }

    @Test
    void oneLinesEdgesMayArriveLongAfterTheOthers() {
        Quadrature counter = new Quadrature(new long[Quadrature.KEPT], 4, -10_000, 10_000);
        counter.startAt(false, false);
        long start = Long.MAX_VALUE - 5000;
        for (int batch = 0; batch < 5; batch++) {
            for (int line : new int[] {Quadrature.B, Quadrature.A}) {
                for (int edge = 1000 * batch; edge < 1000 * batch + 1000; edge++) {
                    counter.edge(line, edge % 2 == 0, start + 10L * edge + line, 0);
                }
            }
        }
        assertThat(List.of(counter.count(), counter.missed())).containsExactly(2500.0, 0.0);
    }

    @Test
    void lostEdgesAreCounted() {
        Quadrature counter = new Quadrature(new long[Quadrature.KEPT], 4, -10, 10);
        counter.startAt(false, false);
        counter.edge(Quadrature.A, true, 1, 4);
        counter.edge(Quadrature.A, true, 2, 3);
        assertThat(counter.missed()).isEqualTo(7);
    }
}
