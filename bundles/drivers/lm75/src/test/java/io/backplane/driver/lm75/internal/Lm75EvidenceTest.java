package io.backplane.driver.lm75.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dumps of real chips from groeck/module-tests, with what Linux makes of them in its scripts lm75.sh and tmp102.sh. */
class Lm75EvidenceTest {
    @ParameterizedTest
    @CsvSource({
        "lm75, 7f1c ff00 7f4b 7f50, 28",
        "tmp102, d90c b060 002d 004b, 25.687",
        // From register-dumps/lm75a.dump, which has no script. 0x1D is 29.
        "lm75a, 001d 0000 004b 0050, 29"
    })
    void readsARealChipsRegisters(String name, String words, double celsius) {
        Bench bench = Bench.of(new Lm75Driver(), name).model(new Lm75Model()).replay("00: " + words);
        assertThat(bench.read("temperature")).isCloseTo(celsius, within(0.001));
    }
}
