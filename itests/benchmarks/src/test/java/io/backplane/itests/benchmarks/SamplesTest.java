package io.backplane.itests.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SamplesTest {
    @Test
    void percentilesAreByNearestRank() {
        Samples samples = new Samples();
        IntStream.rangeClosed(1, 200).forEach(i -> samples.add(201 - i));
        assertThat(samples.percentile(99)).isEqualTo(198);
        assertThat(samples.percentile(100)).isEqualTo(200);
        assertThat(samples.show("ms")).isEqualTo("100 ms (50 to 150)");
    }

    @Test
    void ratiosPairTheRounds() {
        Samples ours = new Samples();
        Samples theirs = new Samples();
        DoubleStream.of(2, 60, 9).forEach(ours::add);
        DoubleStream.of(1, 30, 1).forEach(theirs::add);
        assertThat(ours.over(theirs).median()).isEqualTo(2);
    }
}
