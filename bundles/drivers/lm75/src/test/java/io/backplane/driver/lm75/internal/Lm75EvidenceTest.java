package io.backplane.driver.lm75.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import org.junit.jupiter.api.Test;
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

    /** From QEMU's tests/qtest/tmp105-test.c: 20.938 °C in each resolution. */
    @ParameterizedTest
    @CsvSource({"0x00, 0x1480", "0x20, 0x14C0", "0x40, 0x14E0", "0x60, 0x14F0"})
    void theTmp105ModelRoundsAsQemusDoes(int configuration, int word) {
        Bench bench =
                Bench.of(new Lm75Driver(), "tmp105").model(new Lm75Model()).sense("temperature", 20.938);
        I2cTarget chip = new I2cTarget(bench.wired("bus", I2cBus.class), 0x48, 0, Duration.ofSeconds(1));
        chip.writeByte(0x01, configuration);
        bench.time().sleep(Duration.ofMillis(300));
        assertThat(chip.readWord(0x00)).isEqualTo(word);
    }

    @Test
    void aTmp105IsSetToTheFinestOfThoseAndRead() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x48, "w 01 r 00", "w 01 60", "w 00 r 14 F0")) {
            assertThat(Bench.of(new Lm75Driver(), "tmp105").wire("bus", bus).read("temperature"))
                    .isCloseTo(20.938, within(0.001));
        }
    }
}
