package io.backplane.driver.tachometer.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class TachometerTest {
    private final Bench bench = bench().open();
    private int level;

    private static Bench bench() {
        return Bench.of(new TachometerDriver(), "tachometer").model(new RotorModel());
    }

    @Test
    void conforms() {
        Conformance.verify(TachometerTest::bench);
    }

    @Test
    void unevenPolesDoNotShowInTheSpeed() {
        turn(3);
        for (int revolution = 0; revolution < 10; revolution++) {
            turn(1);
            assertThat(bench.read("speed")).isEqualTo(1000);
        }
    }

    @Test
    void readsZeroOnceTheEdgesStopAndForgetsThePause() {
        turn(4);
        bench.time().sleep(Duration.ofSeconds(1));
        assertThat(bench.read("speed")).isZero();
        level ^= 1;
        bench.sense("pin", level);
        assertThat(bench.read("speed")).isZero();
        turn(3);
        assertThat(bench.read("speed")).isEqualTo(1000);
    }

    @Test
    void aSwapNeitherWaitsNorLooksLikeAStall() {
        turn(4);
        bench.read("speed");
        Duration before = bench.time().elapsed();
        assertThat(bench.swap().read("speed")).isEqualTo(1000);
        assertThat(bench.time().elapsed()).isEqualTo(before);
        bench.time().sleep(Duration.ofSeconds(1));
        assertThat(bench.read("speed")).isZero();
    }

    @Test
    void lostEdgesAreCounted() {
        EdgeTimer timer = new EdgeTimer(2, 1_000_000_000, 0);
        timer.edge(true, 0, 0);
        timer.edge(true, 100_000_000, 19);
        assertThat(timer.rpm(100_000_000)).isEqualTo(3000);
    }

    /** One revolution takes 60 ms. */
    private void turn(int revolutions) {
        int[] millis = {10, 14, 17, 19};
        for (int edge = 0; edge < 4 * revolutions; edge++) {
            bench.time().sleep(Duration.ofMillis(millis[edge % 4]));
            level ^= 1;
            bench.sense("pin", level);
        }
    }
}
